#pragma once

#include <petscsnes.h>

#include <memory>

#include "solve/control/stepper.hpp"

namespace steadfast {

/// PETSc's Anderson mixing, with a period of a march as its preconditioner. It gives each earlier state one weight,
/// and is the yardstick for DMR. Its PETSc options have the prefix "anderson_".
class AndersonStepper : public Stepper {
 public:
  AndersonStepper(Problem& problem, std::unique_ptr<Stepper> march);
  std::optional<Ending> run(const Supervisor& supervisor) override;

 private:
  void march_a_period(SNES shell, Vec state);

  Problem& problem_;
  std::unique_ptr<Stepper> march_;
  Handle<SNES, SNESDestroy> snes_;
  OwnedVec iterate_;

  const Supervisor* supervisor_ = nullptr;
  int steps_ = 0;
  bool is_over_ = false;
  std::optional<Ending> ending_;
};

}  // namespace steadfast
