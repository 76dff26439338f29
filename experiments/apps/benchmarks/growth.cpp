#include <fmt/format.h>

#include <array>
#include <chrono>
#include <cmath>

#include "experiments/apps/benchmarks/pages.hpp"
#include "experiments/validation/papers/models.hpp"
#include "mcqn/error.hpp"

namespace mcqn::benchmarks {
namespace {

using papers::Arrivals;

constexpr std::array network_scales = {1, 2, 4, 10};

struct Growth {
  std::string method;
  std::string order;
  int exponent;  ///< Of that order, when chains and stations grow together.
  std::vector<const Timing*> timings;
  /// Runs cut short after one iteration and after three, if filling the result would swamp an iteration.
  std::vector<std::array<const Timing*, 2>> cut_short;
};

/// The slope of the least-squares line through the logarithms.
double fitted_exponent(const std::vector<double>& costs) {
  double middle = 0;
  for (const int scale : network_scales) middle += std::log(scale) / network_scales.size();
  double covariance = 0;
  double variance = 0;
  for (std::size_t i = 0; i < costs.size(); ++i) {
    const double x = std::log(network_scales[i]) - middle;
    covariance += x * std::log(costs[i]);
    variance += x * x;
  }
  return covariance / variance;
}

Trial stopping_after(int iterations, const Model& model, const Method& method) {
  return [=] {
    const auto started = std::chrono::steady_clock::now();
    try {
      method.compute(model, {.tolerance = 1e-12, .max_iterations = iterations});
    } catch (const NoAnswer& failure) {
      if (failure.code() != Code::not_converged) throw;
      return Sample{std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count()};
    }
    throw NoAnswer("it converged too soon");
  };
}

/// Procedure 1 has nothing to iterate on unless some arrivals are lost.
Model with_finite_room(const Model& model) {
  ModelSpec spec = model.spec();
  for (JobClass& jobs : spec.classes) {
    if (jobs.is_open()) jobs.max_population = 4;
  }
  return Model(spec);
}

void add_size(Suite& suite, Growth& growth, const Model& model, bool is_quick) {
  const Method& method = find_method(growth.method);
  const std::string name = growth.method + ", " + model.name();
  growth.timings.push_back(
      &suite.add(name, assess(model, method).cost > 1e9 ? 1 : 5, solving(model, growth.method)));
  if (!is_quick) return;
  const auto after = [&](int iterations) {
    return &suite.add(fmt::format("{}, {} iterations", name, iterations), 5,
                      stopping_after(iterations, with_finite_room(model), method));
  };
  growth.cut_short.push_back({after(1), after(3)});
}

std::vector<Cell> growth_row(const Growth& growth) {
  std::vector<Cell> row = {growth.method};
  std::vector<double> whole;
  std::vector<double> each;
  for (const Timing* timing : growth.timings) {
    row.push_back(milliseconds_cell(whole.emplace_back(timing->best().seconds)));
    if (growth.cut_short.empty()) each.push_back(whole.back() / timing->best().iterations);
  }
  for (const auto& [one, three] : growth.cut_short)
    each.push_back((three->best().seconds - one->best().seconds) / 2);
  const auto exponent = [](const std::vector<double>& costs) {
    return Cell::figure(fmt::format("{:.1f}", fitted_exponent(costs)));
  };
  row.insert(row.end(),
             {Cell::figure(std::to_string(growth.timings.back()->best().iterations)), exponent(whole),
              exponent(each), fmt::format("{} ({})", growth.exponent, growth.order)});
  return row;
}

}  // namespace

Page growth_page(Suite& suite) {
  std::vector<Growth> rows;
  const auto add = [&](Growth growth, Arrivals arrivals, bool is_quick) {
    for (const int scale : network_scales)
      add_size(suite, growth, papers::window_network(32 * scale, 64 * scale, arrivals), is_quick);
    rows.push_back(growth);
  };
  add({"lazowska", "K⁴MW", 5}, Arrivals::poisson, false);
  add({"lazowska-schweitzer", "K³MW", 4}, Arrivals::poisson, false);
  add({"thomasian-1", "KWH", 1}, Arrivals::poisson, true);
  add({"thomasian-1a", "K³M, for Linearizer", 4}, Arrivals::poisson, false);
  add({"thomasian-2", "KWH", 1}, Arrivals::finite_sources, true);
  add({"thomasian-3", "K²W²H", 2}, Arrivals::finite_sources, true);
  return [rows]() -> Report {
    Table table{"", {{"Method"}}};
    for (const int scale : network_scales) table.columns.push_back({fmt::format("K = {}", 32 * scale), "ms"});
    table.columns.insert(
        table.columns.end(),
        {{"Iterations"}, {"whole", "Exponent"}, {"an iteration", "Exponent"}, {"stated", "Exponent"}});
    for (const Growth& growth : rows) table.rows.push_back(growth_row(growth));
    return {"Growth on large sparse networks",
            {Paragraph{
                 "Networks like that of Thomasian and Bay's Table 1-1: K chains, M = 2K stations, H = 3 hops "
                 "and a window of W = 3. Exponents of K are fitted over the four sizes, and the stated "
                 "orders are for one iteration. "
                 "A result lists each chain at each station, so no whole solution can grow more slowly than "
                 "KM in the end. "
                 "An iteration of Procedures 1, 2 and 3 is therefore timed by itself, for Procedure 1 with "
                 "room for 4 jobs a chain."},
             table}};
  };
}

}  // namespace mcqn::benchmarks
