#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "analytic/numerics/watch.hpp"

namespace mcqn::analytic {

/// The population vectors from zero up to given bounds, numbered with the first class running fastest.
class Lattice {
 public:
  explicit Lattice(std::vector<int> bounds) : bounds_(std::move(bounds)) {
    for (const int bound : bounds_) {
      strides_.push_back(size_);
      size_ *= static_cast<std::size_t>(bound) + 1;
    }
  }

  std::size_t size() const { return size_; }
  std::size_t top() const { return size_ - 1; }
  std::size_t dimensions() const { return bounds_.size(); }
  int bound(std::size_t job_class) const { return bounds_[job_class]; }
  std::size_t stride(std::size_t job_class) const { return strides_[job_class]; }

  std::size_t index(const std::vector<int>& point) const {
    std::size_t index = 0;
    for (std::size_t r = 0; r < point.size(); ++r) index += strides_[r] * point[r];
    return index;
  }

  /// Calls visit(index, point) for each point in turn.
  template <class Visitor>
  void for_each(Visitor visit) const {
    std::vector<int> point(bounds_.size(), 0);
    for (std::size_t index = 0; index < size_; ++index) {
      if (index % 1024 == 1023)
        checkpoint({"populations", static_cast<double>(index), static_cast<double>(size_)});
      visit(index, std::as_const(point));
      for (std::size_t r = 0; r < point.size() && point[r]++ == bounds_[r]; ++r) point[r] = 0;
    }
  }

 private:
  std::vector<int> bounds_;
  std::vector<std::size_t> strides_;
  std::size_t size_ = 1;
};

}  // namespace mcqn::analytic
