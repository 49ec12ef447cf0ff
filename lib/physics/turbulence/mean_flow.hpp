#pragma once

#include "physics/turbulence/model.hpp"

// The models that have no variables of their own.
namespace steadfast {

struct Euler {
  static constexpr ModelTraits traits{.name = "euler", .help = "Inviscid flow.", .viscous = false};
};

struct Laminar {
  static constexpr ModelTraits traits{.name = "laminar", .help = "Viscous flow without turbulence.", .viscous = true};
};

}  // namespace steadfast
