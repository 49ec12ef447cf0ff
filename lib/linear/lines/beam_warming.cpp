#include <fmt/format.h>

#include "linear/lines/line_system.hpp"
#include "linear/preconditioner.hpp"

namespace steadfast {
namespace {

/// Beam and Warming's approximate factorisation (J. Comp. Phys. 22, 1976). With M = V/dt, and Ai and Aj the
/// Jacobians of the two directions, M + Ai + Aj is replaced by (M + Ai) inverse(M) (M + Aj).
class BeamWarming : public Preconditioner {
 public:
  void read_options(const std::string& prefix) override { cfl_ = positive_option(prefix, "-pc_beamwarming_cfl", cfl_); }

  void set_up(Mat matrix) override {
    StencilOperator& stencil = StencilOperator::of(matrix, "beamwarming");
    stencil.layout().require_one_rectangle("the preconditioner beamwarming");
    stencil.evaluate(StencilOperator::Kind::split);
    if (perimeters_.empty()) {
      perimeters_ = stencil.perimeters();
      for (int axis = 0; axis < 2; ++axis) work_[axis] = factors_[axis].emplace(stencil, axis).rows().make_vector();
    }
    mass_ = stencil.mass(cfl_);
    for (int axis = 0; axis < 2; ++axis) factors_[axis]->factor(stencil, mass_);
  }

  void apply(Vec residual, Vec correction) override {
    solve_along(0, residual, perimeters_, correction);
    solve_along(1, correction, mass_, correction);
  }

  void apply_transpose(Vec residual, Vec correction) override {
    solve_transposed_along(1, residual, mass_, correction);
    solve_transposed_along(0, correction, perimeters_, correction);
  }

  std::string describe() const override {
    return fmt::format("approximate factorisation into block tridiagonal lines, at a CFL number of at most {:g}", cfl_);
  }

 private:
  void solve_along(int axis, Vec from, const std::vector<float>& scales, Vec to) {
    LineFactors& lines = *factors_[axis];
    lines.system().gather(from, scales, work_[axis]);
    lines.solve(0, lines.rows().rows(), work_[axis]);
    lines.system().scatter(work_[axis], to);
  }

  void solve_transposed_along(int axis, Vec from, const std::vector<float>& scales, Vec to) {
    LineFactors& lines = *factors_[axis];
    lines.system().scatter_transposed(from, work_[axis]);
    lines.solve_transposed(0, lines.rows().rows(), work_[axis]);
    lines.system().gather_transposed(work_[axis], scales, to);
  }

  /// The error of the factorisation, Ai inverse(M) Aj, grows with the step; so under Newton's method it keeps a
  /// finite one of its own.
  double cfl_ = 10;
  std::array<std::optional<LineFactors>, 2> factors_;
  std::array<CellVector, 2> work_;
  std::vector<float> perimeters_;
  std::vector<float> mass_;
};

}  // namespace

std::unique_ptr<Preconditioner> make_beam_warming_pc() { return std::make_unique<BeamWarming>(); }

}  // namespace steadfast
