#pragma once

#include <fmt/format.h>

#include <string>

#include "mcqn/error.hpp"
#include "mcqn/result.hpp"

// Code states a fact by naming a message, and decides on codes. Each library words its messages in its
// messages.hpp.
namespace mcqn {

struct Message {
  Code code;
  /// `classes`, `stations` or `regions`, if the first argument is the name of the one that it is about.
  const char* about;
  const char* text;
  Severity severity = Severity::warning;
};

/// Adds the diagnostic and its sentence, unless the result has them already.
void add(Result& result, Diagnostic diagnostic);

Diagnostic diagnose(const Message& message, fmt::format_args arguments);

template <const Message& message, class... Arguments>
Diagnostic diagnose(const Arguments&... arguments) {
  [[maybe_unused]] constexpr fmt::format_string<const Arguments&...> checked = message.text;
  return diagnose(message, fmt::make_format_args(arguments...));
}

template <const Message& message, class... Arguments>
void say(Result& result, const Arguments&... arguments) {
  add(result, diagnose<message>(arguments...));
}

template <const Message& message, class... Arguments>
NoAnswer failure(const Arguments&... arguments) {
  return {message.code, diagnose<message>(arguments...).message};
}

/// The same with the code of its cause.
template <const Message& message, class... Arguments>
NoAnswer failure_from(Code cause, const Arguments&... arguments) {
  return {cause, diagnose<message>(arguments...).message};
}

bool has_diagnostic(const Result& result, Code code);

/// Takes out those with the code, and tells whether there were any.
bool withdraw(Result& result, Code code);

/// Whether a warning says that the figures of a simulation cannot be relied on, even within their intervals.
bool is_doubtful(const Result& result);

/// One entry for each of the result's warnings and notes, in their order. A bare sentence has the code
/// `other`.
std::vector<Diagnostic> diagnostics_of(const Result& result);

}  // namespace mcqn
