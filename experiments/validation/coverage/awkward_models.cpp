#include "experiments/validation/coverage/awkward_models.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "mcqn/error.hpp"
#include "mcqn/read.hpp"
#include "sim/core/random.hpp"

namespace mcqn::coverage {
namespace {

using Text = std::string;

struct Draft {
  Text text;
  KnownAnswer (*solver)(Model) = solved_exactly;
};

/// Each draw has a statement of its own, because compilers order a call's arguments differently.
class Drafter {
 public:
  explicit Drafter(std::uint64_t number) : random_(number, 0x617766) {}

  Draft draft(std::size_t kind) {
    constexpr std::array makers = {&Drafter::falling_rates, &Drafter::far_apart, &Drafter::rare_route,
                                   &Drafter::nearly_fixed,  &Drafter::near_one,  &Drafter::roomy_pool,
                                   &Drafter::long_tail,     &Drafter::mixed_pool};
    static_assert(makers.size() == awkward_kinds.size());
    return (this->*makers[kind])();
  }

  SimulationOptions options(std::uint64_t seed) {
    SimulationOptions options{.seed = seed, .precision = pick({0.1, 0.05, 0.05, 0.02})};
    if (chance(0.25)) options.events = static_cast<std::uint64_t>(scale(1e5, 3e6));
    if (chance(0.25)) options.engine = Engine::event;
    return options;
  }

 private:
  bool chance(double probability) { return random_.fraction() < probability; }
  double between(double low, double high) { return low + (high - low) * random_.fraction(); }
  double scale(double low, double high) { return low * std::pow(high / low, random_.fraction()); }
  int count(int low, int high) { return static_cast<int>(scale(low, high + 1)); }
  template <class Choice>
  Choice pick(std::initializer_list<Choice> choices) {
    return choices.begin()[random_.below(choices.size())];
  }

  static Text model(const Text& stations, const Text& classes, const Text& regions = "") {
    return fmt::format("{{stations: {{{}}}, classes: {{{}}}{}}}", stations, classes,
                       regions.empty() ? "" : ", regions: {" + regions + "}");
  }
  static Text open(double rate, const Text& rest) {
    return fmt::format("c: {{arrival_rate: {:.6g}, {}}}", rate, rest);
  }
  static Text pool(int places, const Text& rest = "") {
    return fmt::format("p: {{stations: [s], capacity: {}{}}}", places, rest);
  }
  static Text at_s(const Text& time) { return "demands: {s: " + time + "}"; }

  Draft falling_rates() {
    std::vector<double> rates = {1};
    for (int rising = count(1, 4); rising > 1; --rising) rates.push_back(rates.back() + 0.5);
    const double peak = rates.back();
    rates.insert(rates.end(), count(1, 12) - 1, peak);
    const int steps = count(1, 8);
    const double floor = peak * scale(0.05, 0.9);
    for (int step = 1; step <= steps; ++step) rates.push_back(peak + (floor - peak) * step / steps);
    const char* discipline = pick({"ps", "fcfs"});
    const Text station =
        fmt::format("s: {{discipline: {}, rates: [{:.4g}]", discipline, fmt::join(rates, ", "));
    const double rate = peak * between(0.15, 0.9);
    const int users = count(8, 150);
    const double think = users / rate;
    const int room = count(10, 120);
    const double other = between(0.1, 0.9) / peak;
    switch (random_.below(5)) {
      case 0:
        return {model(fmt::format("{}, capacity: {}}}", station, room), open(rate, at_s("1")))};
      case 1:
        return {model(station + "}, d: {discipline: delay}",
                      fmt::format("c: {{population: {}, demands: {{s: 1, d: {:.6g}}}}}", users, think))};
      case 2:
        return {model(station + "}, q: {}",
                      fmt::format("c: {{population: {}, think: {:.6g}, demands: {{q: {:.4g}, s: 1}}}}", users,
                                  think, other))};
      default:
        return {model(station + "}",
                      fmt::format("c: {{population: {}, think: {:.6g}, {}}}", users, think, at_s("1")),
                      chance(0.4) ? pool(room / 3) : "")};
    }
  }

  Draft far_apart() {
    const double slow = scale(100, 3000);
    const int places = count(1, 12);
    const int users = count(2, 25);
    const int few = count(1, 4);
    const double think = users / (places * between(0.2, 0.9));
    const double rest = slow * scale(0.5, 30);
    const bool is_pool = chance(0.5);
    const char* discipline = pick({"ps", "fcfs"});
    return {
        model(is_pool ? "s: {discipline: delay}"
                      : fmt::format("s: {{discipline: {}, servers: {}}}", discipline, places),
              fmt::format("c: {{population: {}, think: {:.4g}, {}}}, slow: {{population: {}, think: {:.4g}, "
                          "demands: {{s: {:.4g}}}}}",
                          users, think, at_s("1"), few, rest, slow),
              is_pool ? pool(places) : "")};
  }

  Draft rare_route() {
    const double rarity = scale(1e-7, 1e-2);
    const double slow = std::min(scale(10, 1e4), 0.3 / rarity);
    const double load = between(0.1, 0.7);
    const int users = count(2, 20);
    const int places = count(1, 6);
    const auto routes = [&](const char* first, const char* then) {
      return fmt::format("service: {{s: 1, {0}: {1:.4g}}}, routing: {{{2}, {0}: done}}", first, slow,
                         fmt::format(fmt::runtime(then), first, rarity, 1 - rarity));
    };
    const char* instead = "start: {{{0}: {1}, s: {2}}}, s: done";
    const char* after = "start: s, s: {{{0}: {1}, done: {2}}}";
    const auto closed = [&](double rate, const Text& rest) {
      return fmt::format("c: {{population: {}, think: {:.4g}, {}}}", users, users / rate, rest);
    };
    switch (random_.below(4)) {
      case 0:
        return {model("s: {}", open(load, routes("s/slow", instead))), single_server};
      case 1:
        return {model("s: {discipline: ps}, far: {}", open(load, routes("far", after)))};
      case 2:
        return {model("s: {}, far: {}", closed(load, routes("far", after)))};
      default:
        return {
            model("s: {discipline: delay}", closed(load * places, routes("s/slow", instead)), pool(places))};
    }
  }

  Text regular_time(double average) {
    const double spread = scale(1e-4, 0.1);
    switch (random_.below(4)) {
      case 0:
        return fmt::format("{{dist: uniform, low: {:.8g}, high: {:.8g}}}", average * (1 - spread),
                           average * (1 + spread));
      case 1:
        return fmt::format("{{dist: lognormal, mean: {:.4g}, scv: {:.4g}}}", average, spread * spread);
      default:
        return fmt::format("{{dist: deterministic, mean: {:.3g}}}", average);
    }
  }

  Draft nearly_fixed() {
    const int users = count(1, 3000);
    const double away = scale(0.1, 100);
    const double load = between(0.1, 0.85);
    const int places = count(1, 60);
    const Text delay = regular_time(away);
    const Text brief =
        chance(0.5) ? regular_time(load * away / users) : fmt::format("{:.4g}", load * away / users);
    const char* stations = "s: {discipline: ps}, d: {discipline: delay}";
    switch (random_.below(6)) {
      case 0:
        return {model("s: {}", open(load / away, at_s(delay))), single_server};
      case 1:
        return {model("s: {discipline: delay}", open(load * places / away, at_s(delay)),
                      pool(places, ", waiting_room: 0")),
                erlang_pool};
      case 2:
        return {model(stations,
                      fmt::format("c: {{population: {}, demands: {{d: {}, s: {}}}}}", users, delay, brief))};
      case 3:
        return {model(stations, fmt::format("c: {{population: {}, think: {:.4g}, demands: {{s: {}, d: {}}}}}",
                                            users, away / 100, brief, delay))};
      case 4:
        return {model("s: {discipline: ps}",
                      fmt::format("c: {{population: {}, think: {}, {}}}", users, delay, at_s(brief)))};
      default:
        return {model("s: {discipline: delay}, d: {discipline: delay}",
                      fmt::format("c: {{population: {}, demands: {{d: {}}}}}, other: {{population: {}, "
                                  "demands: {{s: {}, d: {}}}}}",
                                  users, delay, places, regular_time(away * load), delay))};
    }
  }

  Draft near_one() {
    const double spare = scale(0.01, 0.15);
    const int servers = count(1, 50);
    const int room = count(10, 300);
    const double around_one = between(0.93, 1.07);
    const Text station = fmt::format("s: {{servers: {}", servers);
    switch (random_.below(5)) {
      case 0:
        return {model(station + "}", open(servers * (1 - spare), at_s("1")))};
      case 1:
        return {model(fmt::format("{}, capacity: {}}}", station, servers + room),
                      open(servers * around_one, at_s("1")))};
      case 2:
        return {model("s: {}, q: {discipline: ps}", open(1 - spare, "demands: {s: 1, q: 0.9}"))};
      case 3:
        return {model("s: {discipline: delay}", open(servers * (1 - spare), at_s("1")), pool(servers)),
                erlang_pool};
      default:
        return {model("s: {}, q: {}",
                      fmt::format("c: {{population: {}, think: {:.4g}, demands: {{s: 1, q: {:.4g}}}}}", room,
                                  room * spare, around_one))};
    }
  }

  Draft roomy_pool() {
    const double load = scale(0.05, 500);
    const int places = static_cast<int>(std::ceil(load + between(2, 5.5) * std::sqrt(load)));
    const double busy = between(0.3, 0.9);
    const int deep = static_cast<int>(std::ceil(std::log(scale(1e-7, 1e-2)) / std::log(busy)));
    const double users = std::ceil(places * between(1.5, 5));
    const Text delay = "s: {discipline: delay}";
    switch (random_.below(6)) {
      case 0:
        return {model(delay, open(load, at_s("1")), pool(places)), erlang_pool};
      case 1:
        return {model(delay, open(load, at_s("1")), pool(places, ", waiting_room: 0")), erlang_pool};
      case 2:
        return {model(fmt::format("s: {{capacity: {}}}", deep), open(busy, at_s("1")))};
      case 3:
        return {model("s: {discipline: ps}", open(busy, "max_population: 600, " + at_s("1")), pool(deep))};
      case 4:
        return {
            model(delay,
                  fmt::format("c: {{population: {}, think: {:.4g}, {}}}", users, users / load - 1, at_s("1")),
                  pool(places))};
      default:
        return {model(
            delay,
            fmt::format("c: {{interarrival: {{dist: hyperexponential, mean: {:.4g}, scv: {:.3g}}}, {}}}",
                        1 / load, scale(2, 20), at_s("1")),
            pool(2 * places, ", waiting_room: 3"))};
    }
  }

  Text two_phases() {
    const double rarity = scale(1e-7, 1e-2);
    const double slow = std::min(scale(10, 1e4), 0.3 / rarity);
    return fmt::format("{{dist: hyperexponential, probabilities: [{}, {}], means: [1, {:.4g}]}}", 1 - rarity,
                       rarity, slow);
  }

  /// With a mean from 1 to 1.3, or a little more.
  Text long_tailed_time() {
    switch (random_.below(6)) {
      case 0:
        return fmt::format("{{dist: lognormal, mean: 1, scv: {:.3g}}}", scale(1, 100));
      case 1:
        return fmt::format("{{dist: gamma, mean: 1, scv: {:.3g}}}", scale(2, 200));
      case 2:
        return fmt::format("{{dist: pareto, mean: 1, shape: {:.3g}}}", between(2.2, 6));
      case 3: {
        const double shape = between(0.25, 0.8);
        return fmt::format("{{dist: weibull, shape: {:.6g}, scale: {:.6g}}}", shape,
                           1 / std::tgamma(1 + 1 / shape));
      }
      case 4: {
        std::vector<double> values(count(100, 2000));
        for (double& value : values) value = between(0.5, 1.5);
        values[0] = static_cast<double>(values.size()) * between(0.02, 0.25);
        return fmt::format("{{dist: empirical, values: [{:.3g}]}}", fmt::join(values, ", "));
      }
      default:
        return two_phases();
    }
  }

  Draft long_tail() {
    const double load = between(0.1, 0.7);
    const int places = count(1, 8);
    const int users = count(3, 25);
    const Text time = long_tailed_time();
    switch (random_.below(6)) {
      case 0:
        return {model("s: {discipline: ps}", open(load, at_s(time)))};
      case 1:
        return {model("s: {discipline: delay}", open(load * places, at_s(time)),
                      pool(places, ", waiting_room: 0")),
                erlang_pool};
      case 2:
        return {model("s: {discipline: ps}",
                      fmt::format("c: {{population: {}, think: {}, demands: {{s: {:.4g}}}}}", users, time,
                                  load / users))};
      case 3:
        return {model("s: {discipline: delay}", open(load * places, at_s(two_phases())),
                      pool(places, fmt::format(", waiting_room: {}", 10 * users)))};
      default:
        return {model("s: {}", open(load, at_s(time))), single_server};
    }
  }

  Draft mixed_pool() {
    const int capacity = count(2, 12);
    Text classes;
    for (const char* name : {"c", "other"}) {
      const int most = count(1, 5);
      const double pause = scale(0.3, 50);
      const Text source =
          pick<Text>({fmt::format("population: {}, think: {:.4g}", most, pause),
                      fmt::format("arrival_rate: {:.4g}, max_population: {}", 1 / pause, most),
                      fmt::format("population: {}", most)});
      const int size = count(1, capacity);
      const int priority = count(1, 2);
      const double first = scale(0.03, 3);
      const double second = scale(0.03, 3);
      const double third = scale(0.03, 3);
      classes +=
          fmt::format("{}{}: {{{}, size: {}, priority: {}, demands: {{s: {:.3g}, q: {:.3g}, out: {:.3g}}}}}",
                      classes.empty() ? "" : ", ", name, source, size, priority, first, second, third);
    }
    const char* discipline = pick({"fcfs", "ps", "priority", "priority-pr", "delay"});
    const char* admission = pick({"fcfs", "priority", "first-fit"});
    return {model(
        fmt::format("s: {{discipline: {}}}, q: {{discipline: ps}}, out: {{discipline: delay}}", discipline),
        classes, fmt::format("p: {{stations: [s, q], capacity: {}, admission: {}}}", capacity, admission))};
  }

  sim::Random random_;
};

}  // namespace

AwkwardCase awkward_case(std::uint64_t number) {
  const std::size_t kind = number % awkward_kinds.size();
  Drafter drafter(number);
  for (;;) {
    const Draft draft = drafter.draft(kind);
    try {
      return {kind, draft.text, draft.solver(parse_model(draft.text)), drafter.options(number)};
    } catch (const NoAnswer&) {
      continue;  // its exact answer is out of reach, so another is drawn
    }
  }
}

}  // namespace mcqn::coverage
