// libFuzzer's entry. Any bytes must be either refused with an InputError, or read as a model that can be
// written and read again.

#include <cstdint>
#include <cstdlib>

#include "mcqn/read.hpp"
#include "model/formats/measurements/measurements.hpp"
#include "model/support/encoding.hpp"
#include "tests/fuzz/refusal.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  for (const char* column : {"", "2", "latency"}) {
    if (size > 1000) break;  // seeking a table in a whole model would take most of the time
    unless_refused(
        [&] { return mcqn::measurements::read_column(mcqn::decode_text(bytes, "fuzz"), "fuzz", {column}); });
  }
  if (const auto model = unless_refused([&] { return mcqn::parse_model(bytes); })) {
    const mcqn::Model again = mcqn::parse_model(mcqn::to_yaml(*model));
    if (again.classes().size() != model->classes().size()) std::abort();
  }
  return 0;
}
