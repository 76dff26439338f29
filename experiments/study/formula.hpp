#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "sim/core/random.hpp"

// The values of a family that are drawn or computed, such as "whole(1..$users - 1)".
namespace mcqn::study {

/// The text of the variable with this name. Throws InputError if there is none.
using Lookup = std::function<const std::string&(const std::string&)>;

bool is_formula(std::string_view text);

/// Whether it has `$name`, or `$name.KEY`.
bool uses_variable(std::string_view formula, const std::string& name);

/// The formula's value as text, with the unit that may follow it. Throws InputError with the cause.
std::string evaluate(std::string_view formula, const Lookup& lookup, sim::Random& random);

}  // namespace mcqn::study
