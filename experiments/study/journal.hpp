#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

#include "experiments/study/spec.hpp"
#include "experiments/study/trial.hpp"

namespace mcqn::study {

/// The finished trials of a study, in a file that only grows. Each line has a checksum, so whatever a kill or
/// a full disk leaves behind is either a whole trial or ignored. The file is locked while this object lives.
class Journal {
 public:
  /// Opens or starts the journal in the directory. Throws InputError if it is in use or another study's.
  Journal(const std::string& directory, const Spec& spec, bool restart);

  bool has(std::uint64_t index) const { return offsets_[index] != 0; }
  std::uint64_t size() const { return size_; }
  /// Throws InputError if it cannot be written.
  void add(const Trial& trial);
  Trial at(std::uint64_t index) const;

 private:
  struct Descriptor {
    int number = -1;

    Descriptor() = default;
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();
  };

  [[noreturn]] void fail(const char* action) const;
  /// With its end, unless the file stops before that.
  std::string line_at(std::uint64_t offset) const;
  void append(const std::string& line);
  void take_in(const Spec& spec);

  std::string path_;
  Descriptor file_;
  std::vector<std::uint64_t> offsets_;  // of each model's line; all that grows with the number of models
  std::uint64_t size_ = 0;
  std::uint64_t end_ = 0;
  std::chrono::steady_clock::time_point next_sync_;
};

}  // namespace mcqn::study
