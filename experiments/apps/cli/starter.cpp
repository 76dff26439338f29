#include "experiments/apps/cli/starter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <istream>
#include <ostream>

#include "mcqn/error.hpp"
#include "mcqn/read.hpp"
#include "model/formats/tree/document.hpp"
#include "model/support/encoding.hpp"
#include "model/support/quantity.hpp"
#include "model/support/words.hpp"

namespace mcqn::cli {
namespace {

constexpr const char* next_steps =
    "# 'mcqn check' validates this file, and 'mcqn compare' simulates and solves it.\n";

/// After each answer the model so far must be valid, so a wrong answer is caught by the question that it
/// belongs to.
class Dialogue {
 public:
  explicit Dialogue(Console& console) : console_(console) {}

  std::string run() {
    console_.err << "Press Enter to take the [default], or type how to have a question explained.\n";
    ask("Name of the model", "My model", "Any text. It heads the reports.",
        [&](const Value& answer) { spec_.name = answer.text; });
    ask("Stations", "cpu, disk", "The places at which jobs are served, with commas between their names.",
        [&](const Value& answer) {
          for (const std::string& name : names_in(answer)) spec_.stations.push_back({name});
        });
    for (std::size_t s = 0; s < spec_.stations.size(); ++s) ask_for_station(s);
    ask("Classes of jobs", "users", "Jobs of one class behave alike. Give their names, with commas between.",
        [&](const Value& answer) {
          for (const std::string& name : names_in(answer)) spec_.classes.push_back(placeholder(name));
        });
    for (std::size_t c = 0; c < spec_.classes.size(); ++c) ask_for_class(c);
    ask_for_region();
    return next_steps + to_yaml(Model(spec_));
  }

 private:
  static JobClass placeholder(const std::string& name) {
    JobClass jobs{name};
    jobs.append_visit(0, Exponential{1});
    return jobs;
  }

  static std::vector<std::string> names_in(const Value& answer) {
    std::vector<std::string> names = split(answer.text, ',');
    for (std::string& name : names) name = std::string(trim(name));
    return names;
  }

  Distribution time_in(const Value& answer) {
    const double seconds = answer.as_time();
    understood_ = seconds > 0 && seconds < 1
                      ? fmt::format("{:.6g} ms", 1000 * seconds)
                      : fmt::format("{:.6g} second{}", seconds, seconds == 1 ? "" : "s");
    if (plain_number(answer.text) && seconds >= 1)
      understood_ +=
          fmt::format(", since a bare number is in seconds; milliseconds are typed as {} ms", answer.text);
    return seconds == 0 ? Distribution(Deterministic{0}) : Exponential{seconds};
  }

  void check() const {
    ModelSpec trial = spec_;
    if (trial.stations.empty()) trial.stations.push_back({"station"});
    if (trial.classes.empty()) trial.classes.push_back(placeholder("class"));
    const Model model(trial);
  }

  void ask(const std::string& question, const std::string& usual, const char* explanation,
           const std::function<void(const Value&)>& take) {
    for (const ModelSpec before = spec_;; spec_ = before) {
      console_.err << question << " [" << usual << "]: " << std::flush;
      std::string line;
      if (!std::getline(console_.in, line))
        throw InputError("the input ended before the model was complete, so nothing was written");
      if (same_keyword(trim(line), "how") || trim(line) == "?") {
        console_.err << "  " << explanation << '\n';
        continue;
      }
      try {
        const std::string answer(trim(decode_text(line, "answer")));
        understood_.clear();
        take({Value::Kind::scalar, 0, std::make_shared<std::string>("answer"), "",
              answer.empty() ? usual : answer});
        check();
        if (!understood_.empty()) console_.err << "  Understood as " << understood_ << ".\n";
        return;
      } catch (const InputError& error) {
        console_.err << "  That will not do (" << error.what() << "). Type how for help.\n";
      }
    }
  }

  void ask_for_station(std::size_t s) {
    const std::string name = spec_.stations[s].name;
    ask("Discipline of " + name, s == 0 ? "ps" : "fcfs",
        "fcfs serves in order of arrival, as a disk does; ps shares itself among all jobs, as a CPU does; "
        "delay never makes a job wait.",
        [&](const Value& answer) {
          spec_.stations[s].discipline = static_cast<Discipline>(answer.as_choice({"fcfs", "ps", "delay"}));
        });
    if (spec_.stations[s].discipline == Discipline::delay) return;
    ask("Servers at " + name, "1", "How many jobs it can serve at full speed at once, such as a CPU's cores.",
        [&](const Value& answer) { spec_.stations[s].servers = answer.as_int(); });
  }

  void ask_for_class(std::size_t c) {
    const std::string name = spec_.classes[c].name;
    bool is_open = false;
    ask("Is " + name + " closed or open", "closed",
        "Closed: a fixed number of users, each of whom waits for one job before starting the next. Open: "
        "jobs arrive from outside regardless.",
        [&](const Value& answer) { is_open = answer.as_choice({"closed", "open"}) == 1; });
    if (is_open) {
      ask("Arrival rate of " + name, "1/s", "Jobs a second, or with a unit, as in 30/min.",
          [&](const Value& answer) {
            spec_.classes[c].interarrival = Exponential{1 / answer.as_rate()};
            understood_ = fmt::format("{:.6g} a second", answer.as_rate());
          });
    } else {
      ask("Users of " + name, "10", "A whole number.",
          [&](const Value& answer) { spec_.classes[c].population = answer.as_int(); });
      ask("Think time of " + name, "1 s",
          "The mean pause between the end of a user's job and the next; 0 for batch work.",
          [&](const Value& answer) { spec_.classes[c].think = time_in(answer); });
    }
    JobClass visits;
    for (std::size_t s = 0; s < spec_.stations.size(); ++s) {
      ask(fmt::format("Demand of {} at {}", name, spec_.stations[s].name), "50 ms",
          "The mean service that one job needs there in all, waiting aside, as in 0.2 s or 35 ms; 0 if it "
          "does "
          "not come.",
          [&](const Value& answer) {
            if (answer.as_time() < 0) answer.fail("a time cannot be negative");
            JobClass longer = visits;
            if (answer.as_time() > 0) longer.append_visit(s, time_in(answer));
            if (longer.nodes.empty() && s + 1 < spec_.stations.size()) return;
            spec_.classes[c].start = longer.start;
            spec_.classes[c].nodes = longer.nodes;
            check();
            visits = longer;
          });
    }
  }

  void ask_for_region() {
    ask("Most jobs that may run at once", "none",
        "The size of a memory, thread pool or window. Further jobs wait for room. Type none for no limit.",
        [&](const Value& answer) {
          if (same_keyword(answer.text, "none")) return;
          Region& region = spec_.regions.emplace_back(Region{"pool", {0}, {}, answer.as_int()});
          for (std::size_t c = 0; c < spec_.classes.size(); ++c) region.classes.push_back({c});
        });
    if (spec_.regions.empty()) return;
    std::vector<std::string> names(spec_.stations.size());
    std::transform(spec_.stations.begin(), spec_.stations.end(), names.begin(),
                   [](const Station& station) { return station.name; });
    ask("Stations that need that room", join(names, ", "),
        "A job holds its room while it is at any of these.", [&](const Value& answer) {
          spec_.regions[0].stations.clear();
          for (const std::string& name : names_in(answer)) {
            const auto found = std::find(names.begin(), names.end(), name);
            if (found == names.end())
              answer.fail(fmt::format("'{}' is not a station; {}", shorten(name), suggest(name, names)));
            spec_.regions[0].stations.push_back(found - names.begin());
          }
        });
  }

  Console& console_;
  ModelSpec spec_;
  std::string understood_;  // what the last answer was taken to mean, if it has a unit
};

}  // namespace

std::string starter_model() {
  return std::string(next_steps) + R"(name: My model

stations:                        # where jobs are served
  cpu: {discipline: ps}          # ps shares itself among all jobs; add servers: 4 for more cores
  disk: {}                       # one server, first come, first served

classes:                         # kinds of job
  users:
    population: 20               # closed: this many users, each with one job at a time
    think: 2 s                   # the mean pause between a user's jobs
    service: {cpu: 10 ms, disk: 15 ms}   # mean time for one visit; a bare time is exponential
    routing:                     # where a job goes next
      start: cpu
      cpu: {disk: 0.8, done: 0.2}
      disk: cpu
  reports:
    arrival_rate: 6/min          # open: jobs arrive from outside
    demands:                     # the short form: one visit to each, in this order
      cpu: 1 s
      disk: 15 ms

regions:                         # room that a job must wait for: memory, a pool, a window
  memory:
    stations: [cpu, disk]        # a job holds its room while it is at any of these
    capacity: 4                  # shared by all classes
    limits: {reports: 1}         # the most jobs of one class
)";
}

std::string ask_for_model(Console& console) { return Dialogue(console).run(); }

}  // namespace mcqn::cli
