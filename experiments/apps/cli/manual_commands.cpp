#include <fmt/format.h>

#include <ostream>

#include "experiments/apps/cli/command.hpp"
#include "model/support/words.hpp"

namespace mcqn::cli {
namespace {

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char& c : text)
    escaped += c == '-' ? "\\-" : c == '\'' ? "\\(aq" : c == '\\' ? "\\e" : std::string_view(&c, 1);
  return escaped + "\n";
}

std::string manual_page() {
  std::string page = ".TH MCQN 1 \"\" \"mcqn " MCQN_VERSION R"("
.SH NAME
mcqn \- simulate and solve queueing networks in which jobs wait for room
.SH SYNOPSIS
.B mcqn
.IR COMMAND " [" MODEL "] [" OPTIONS ]
.SH DESCRIPTION
A model is a file in YAML or JSON, or one of JMT's.
Results go to standard output; warnings and progress go to standard error.
The manual of the model format and the methods, and example models, are installed under
.IR share/doc/mcqn " and " share/mcqn .
.SH COMMANDS
)";
  for (const Command& command : commands()) {
    page += ".SS " + command.name + "\n" + roff(command.summary + ".");
    for (const Option& option : command.options) {
      page += ".TP\n.B " + roff(option.name + (option.name.starts_with('-') ? " " + option.value : ""));
      page += roff(option.help + (option.choices.empty() ? "." : ": " + join(option.choices, ", ") + "."));
    }
    page += ".PP\n.EX\n";
    for (const std::string& example : command.examples) page += roff(example);
    page += ".EE\n";
  }
  return page +
         ".SH EXIT STATUS\n0 answered; 1 a check failed or no value meets the goal; 2 bad input; 3 no "
         "answer.\n";
}

std::string bash_completion() {
  std::vector<std::string> names;
  std::string cases;
  for (const Command& command : commands()) {
    names.push_back(command.name);
    std::string options = "--help";
    for (const Option& option : command.options) {
      if (option.name.starts_with('-')) options += " " + option.name;
      if (!option.choices.empty())
        cases += fmt::format("    '{} {} '*) words='{}' ;;\n", command.name, option.name,
                             join(option.choices, " "));
    }
    cases += fmt::format("    '{} '*' -'*) words='{}' ;;\n", command.name, options);
  }
  return fmt::format(R"(_mcqn() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}} $word" in
{}  esac
  ((COMP_CWORD == 1)) && words='{} --help --version'
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -F _mcqn mcqn
)",
                     cases, join(names, " "));
}

Command printing(const char* name, const char* summary, const char* example, std::string (*text)()) {
  return {name, summary, {example}, {}, [text](Console& console) {
            console.out << text();
            return answered;
          }};
}

}  // namespace

Command manual_command() {
  return printing("manual", "Print the manual page", "mcqn manual | man -l -", manual_page);
}

Command completion_command() {
  return printing("completion", "Print the completion script for bash", "source <(mcqn completion)",
                  bash_completion);
}

}  // namespace mcqn::cli
