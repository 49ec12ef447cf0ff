#pragma once

#include "accelerate/equations.hpp"

namespace steadfast {

/// Variables of a gas that follow its stream: entropy, the velocities along and across the stream, and pressure. As
/// characteristic variables, the two acoustic waves along the stream take the places of its speed and the pressure.
/// A turbulence unknown stays as it is.
class GasVariables : public Variables {
 public:
  GasVariables(int unknowns, bool characteristic) : unknowns_(unknowns), characteristic_(characteristic) {}

  void linearise(Vec state) override;
  void from_unknowns(Vec change) const override;
  void to_unknowns(Vec change) const override;

 private:
  struct Local {
    double cosine, sine, speed;  ///< of the velocity
    double sound_squared;
  };

  int unknowns_;
  bool characteristic_;
  std::vector<Local> cells_;
};

}  // namespace steadfast
