#pragma once

#include <cstdint>
#include <string_view>

namespace mcqn::study {

/// The 64-bit hash FNV-1a, the same on every platform. It guards against accidents only.
inline std::uint64_t checksum(std::string_view text) {
  std::uint64_t sum = 0xcbf29ce484222325;
  for (const char c : text) sum = (sum ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  return sum;
}

}  // namespace mcqn::study
