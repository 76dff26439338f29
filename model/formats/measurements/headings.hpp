#pragma once

#include <string>
#include <string_view>

namespace mcqn::measurements {

/// The unit that a heading names, as "latencyMs" and "Wait (min)" do; empty if it names none.
std::string unit_in_heading(std::string_view heading);

/// The same for free text, in which a short word such as "us" or "min" is seldom a unit.
std::string unit_in_title(std::string_view title);

}  // namespace mcqn::measurements
