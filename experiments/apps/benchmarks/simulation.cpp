#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "experiments/apps/benchmarks/pages.hpp"
#include "experiments/apps/benchmarks/workloads.hpp"
#include "model/core/sauer_case.hpp"

namespace mcqn::benchmarks {
namespace {

/// Timings that share a row of a table.
struct TimedRow {
  std::string name;
  std::vector<const Timing*> timings;
};

Table precision_summary(const std::vector<TimedRow>& cases) {
  Table table{fmt::format("Over the {} cases", cases.size()),
              {{"Engine"}, {"Least ms"}, {"Median ms"}, {"Most ms"}, {"Total ms"}}};
  for (const char* engine : {"markov", "event"}) {
    std::vector<double> times;
    double total = 0;
    for (const TimedRow& row : cases)
      total += times.emplace_back(row.timings[table.rows.size()]->best().seconds);
    std::sort(times.begin(), times.end());
    table.rows.push_back({engine, milliseconds_cell(times.front()),
                          milliseconds_cell(times[times.size() / 2]), milliseconds_cell(times.back()),
                          milliseconds_cell(total)});
  }
  return table;
}

/// Sauer's model with so many users. Either they think so much longer that the load stays the same, or they
/// do not, no region holds them back, and nearly all crowd the stations.
Model with_users(int users, bool crowded, bool exponential) {
  ModelSpec spec =
      sauer_case(fmt::format("N={}/{}{}", users - users / 10, users / 10, crowded ? "" : " limits=9/3"))
          .spec();
  for (JobClass& jobs : spec.classes) {
    const double think = jobs.think_time() * (crowded ? 1 : users / 44.0);
    jobs.think =
        exponential ? Distribution(Exponential{think}) : Distribution(Erlang{.mean = think, .phases = 2});
  }
  return Model(spec);
}

}  // namespace

Page precision_page(Suite& suite) {
  std::vector<TimedRow> cases;
  for (const std::string& name : published_cases()) {
    const Model model = sauer_case(name);
    cases.push_back(
        {name,
         {&suite.add("markov to 1%, " + name, 2, simulating(model, {.engine = Engine::markov, .threads = 1})),
          &suite.add("event to 1%, " + name, 1,
                     simulating(model, {.engine = Engine::event, .threads = 1}))}});
  }
  return [cases]() -> Report {
    Table table{"Each case",
                {{"Case"}, {"ms", "markov"}, {"events", "markov"}, {"ms", "event"}, {"events", "event"}}};
    for (const TimedRow& row : cases) {
      table.rows.push_back({row.name});
      for (const Timing* timing : row.timings) {
        table.rows.back().push_back(milliseconds_cell(timing->best().seconds));
        table.rows.back().push_back(figure_cell(timing->best().events));
      }
    }
    return {
        "Time to ±1% on the papers' cases",
        {Paragraph{"One thread, until each class's throughput and response time has a 95% interval of ±1%."},
         precision_summary(cases), table}};
  };
}

Page users_page(Suite& suite) {
  constexpr std::array sizes = {100, 1'000, 10'000, 100'000};
  // Enough that placing 100,000 users in each of 16 replications is a small part of the run.
  constexpr std::uint64_t events = 50'000'000;
  std::vector<TimedRow> rows;
  const auto add = [&](const std::string& name, Engine engine, bool crowded, bool exponential) {
    rows.push_back({name});
    for (const int users : sizes) {
      const Trial trial = simulating(with_users(users, crowded, exponential),
                                     {.events = events, .engine = engine, .threads = 1});
      rows.back().timings.push_back(&suite.add(fmt::format("{}, {} users", name, users), 2, trial));
    }
  };
  add("event, same load", Engine::event, false, true);
  add("event, same load, Erlang thinking", Engine::event, false, false);
  add("event, crowded", Engine::event, true, true);
  add("markov, same load", Engine::markov, false, true);
  add("markov, crowded", Engine::markov, true, true);
  return [rows, sizes]() -> Report {
    Table table{"Nanoseconds an event", {{"Engine and model"}}};
    for (const int users : sizes) table.columns.push_back({fmt::format("{} users", users)});
    for (const TimedRow& row : rows) {
      table.rows.push_back({row.name});
      for (const Timing* timing : row.timings)
        table.rows.back().push_back(figure_cell(1e9 / timing->best().rate()));
    }
    return {"The cost of an event",
            {Paragraph{
                 "Sauer's model on one thread, set-up included. At the same load, think times grow with the "
                 "users. When crowded they do not, there is no region, and nearly all users are at the CPU."},
             table}};
  };
}

}  // namespace mcqn::benchmarks
