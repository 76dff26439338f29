#pragma once

#include <limits>
#include <memory>
#include <variant>
#include <vector>

namespace mcqn {

struct Deterministic {
  double value = 0;
};

struct Exponential {
  double mean = 1;
};

struct Erlang {
  double mean = 1;
  int phases = 1;
};

/// One exponential phase, chosen by probability.
struct Hyperexponential {
  std::vector<double> probabilities;
  std::vector<double> means;

  /// Two phases with balanced means, for a squared coefficient of variation of at least 1.
  static Hyperexponential balanced(double mean, double scv);
};

/// Exponential phases in series; after phase i the next follows with probability onward[i].
struct Coxian {
  std::vector<double> means;
  std::vector<double> onward;  ///< One entry fewer than `means`.
};

struct Gamma {
  double mean = 1;
  double scv = 1;
};

struct Lognormal {
  double mean = 1;
  double scv = 1;
};

struct Uniform {
  double low = 0;
  double high = 1;
};

struct Pareto {
  double shape = 3;
  double minimum = 1;
};

struct Weibull {
  double shape = 1;
  double scale = 1;
};

/// A normal distribution conditioned on [low, high]; `location` and `spread` are those before truncation.
struct TruncatedNormal {
  double location = 1;
  double spread = 1;
  double low = 0;
  double high = std::numeric_limits<double>::infinity();
};

/// Each measurement is equally likely.
struct Empirical {
  std::shared_ptr<const std::vector<double>> values;
};

/// A random time in seconds. Later releases may add alternatives.
using Distribution = std::variant<Deterministic, Exponential, Erlang, Hyperexponential, Coxian, Gamma,
                                  Lognormal, Uniform, Pareto, Weibull, TruncatedNormal, Empirical>;

double mean(const Distribution& time);

/// The squared coefficient of variation: 0 for a time of zero, infinite for a Pareto shape up to 2.
double scv(const Distribution& time);

/// True also for the exponential in another guise, such as an Erlang of one phase.
bool is_exponential(const Distribution& time);

/// The name that a model file gives under `dist`.
const char* name_of(const Distribution& time);

}  // namespace mcqn
