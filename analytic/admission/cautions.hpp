#pragma once

#include "analytic/admission/merged.hpp"

namespace mcqn::analytic::admission {

/// Whether the finite room of some class is often reached.
bool loses_often(const Flows& flows);

/// Warns of whatever makes these flows less sure than usual. They are the resolved ones, or else the merged.
void add_cautions(const Layout& layout, const Merged& rough, const Flows& flows, bool resolved,
                  Result& result);

}  // namespace mcqn::analytic::admission
