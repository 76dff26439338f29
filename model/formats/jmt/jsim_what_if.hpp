#pragma once

#include "model/formats/jmt/jsim_network.hpp"

namespace mcqn::jmt {

struct WhatIf {
  struct Step {
    Translation translation;
    double value = 0;
  };

  std::string varied;
  std::vector<Step> steps;
};

/// The models that JMT runs for a <parametric> element. Throws InputError if they cannot be followed.
WhatIf follow_what_if(const JsimNetwork& network, const Translation& base, Element parametric);

}  // namespace mcqn::jmt
