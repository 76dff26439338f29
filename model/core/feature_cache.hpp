#pragma once

#include <mutex>

#include "model/features/features.hpp"

namespace mcqn {

/// Where a model and its copies keep their features.
struct FeatureCache {
  static FeatureCache& of(const Model& model) { return *model.features_; }

  std::once_flag once;
  Features features;
  std::once_flag simplified_once;
  std::optional<Model> simplified;  ///< Empty if no limit is idle.
};

}  // namespace mcqn
