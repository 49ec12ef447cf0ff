#pragma once

#include <petscpc.h>

#include <memory>
#include <string>

#include "core/petsc_options.hpp"

namespace steadfast {

/// What one of our PC types implements.
class Preconditioner {
 public:
  virtual ~Preconditioner() = default;

  /// Reads PETSc options that start with `prefix`.
  virtual void read_options(const std::string& prefix) = 0;
  virtual void set_up(Mat matrix) = 0;
  virtual void apply(Vec residual, Vec correction) = 0;
  /// The exact transpose of `apply`.
  virtual void apply_transpose(Vec residual, Vec correction) = 0;

  /// For -ksp_view.
  virtual std::string describe() const = 0;
};

std::unique_ptr<Preconditioner> make_line_multigrid();
std::unique_ptr<Preconditioner> make_line_gauss_seidel_pc();
std::unique_ptr<Preconditioner> make_beam_warming_pc();
std::unique_ptr<Preconditioner> make_band_lu();

/// Makes linemg, linegs, beamwarming and bandlu known to -pc_type.
void register_preconditioners();

/// Whether a PC type reads the StencilOperator, and so needs no assembled matrix.
bool reads_stencil(const std::string& type);

}  // namespace steadfast
