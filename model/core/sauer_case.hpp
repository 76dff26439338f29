#pragma once

#include <string_view>

#include "mcqn/model.hpp"

namespace mcqn {

/// Sauer's timesharing model, on which most of the literature's tables rest, by the name of a case:
///
///     N=30/3                       two classes of 30 and 3 users, and no region
///     N=30/3 limits=5/1            a limit for each class on CPU and disks
///     N=30/3 capacity=6 fcfs       shared; or priority1, priority2 for the class that goes first
///     N=30/3 B=6                   the four disks only
///     N=30/3 B=3/3                 two regions of two disks
///
/// The stations are cpu and disk1 to disk4; the classes are editing and computing.
Model sauer_case(std::string_view name);

}  // namespace mcqn
