#include "study/cost_model.hpp"

#include <algorithm>
#include <ctime>

#include "linear/direct/band_matrix.hpp"
#include "linear/direct/factor_cost.hpp"
#include "solve/implicit/direct_solver.hpp"
#include "solve/implicit/linear_system.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {
namespace {

/// Riggins saw 5 to 25 steps on one factorisation.
constexpr double steps_on_reused_factors = 15;

// The calibration's sizes keep it near a second on any grid.
constexpr int trials = 3;
constexpr double widest_sample = 768;
constexpr double sample_widths = 8;
constexpr double sample_operations = 5e8;
constexpr int most_sample_cells = 20000;
constexpr int sample_steps = 22;

/// Processor time, which other programs on the machine disturb far less than the wall clock.
template <class Action>
double least_seconds(int repeats, const Action& action) {
  double least = HUGE_VAL;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    const std::clock_t start = std::clock();
    action();
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return least;
}

/// The finest grid that is small enough to calibrate on.
int sample_level(const Hierarchy& grids) {
  int level = 0;
  while (level + 1 < grids.levels() && (grids[level].layout.owned_cells > most_sample_cells ||
                                        band_half_width(grids[level].residual) > widest_sample)) {
    ++level;
  }
  return level;
}

struct Entry {
  PetscInt row, column;
  double value;
};

/// The square part of the Jacobian that `cells` cells in the middle of the band's order have to themselves.
std::vector<Entry> middle_of_band(Problem& problem, PetscInt cells) {
  const Layout& layout = problem.layout;
  const BandOrder order(problem.residual);
  const int n = layout.unknowns;
  const auto place_of = [&](PetscInt number) {
    return order.number(layout.partition.cell_of(number).index) - (layout.owned_cells - cells) / 2;
  };
  std::vector<Entry> entries;
  ExactJacobian jacobian(problem.residual);
  jacobian.for_each_block(problem.state, nullptr, [&](int cell, int place, const double* block) {
    const PetscInt row = place_of(cell);
    const PetscInt column = place_of(jacobian.pattern().columns[place]);
    if (std::min(row, column) < 0 || std::max(row, column) >= cells) return;
    for (int k = 0; k < n * n; ++k) entries.push_back({row * n + k % n, column * n + k / n, block[k]});
  });
  return entries;
}

/// LAPACK's rate depends on the width of the band and on the row exchanges that the flow causes. So the sample is a
/// few lines of the case's own Jacobian.
void time_band(Problem& problem, CostPrediction& cost) {
  const int n = problem.layout.unknowns;
  const double width = band_half_width(problem.residual);
  const double wanted = std::max(sample_widths * width, sample_operations / (2 * square(width)));
  const auto cells = static_cast<PetscInt>(std::min<double>(problem.layout.owned_cells, wanted / n));
  const std::vector<Entry> entries = middle_of_band(problem, cells);
  BandMatrix sample(cells * n, static_cast<PetscInt>(width));
  const double factoring = least_seconds(trials, [&] {
    sample.entries().clear();
    for (const Entry& entry : entries) sample.entries()(entry.row, entry.column) = entry.value;
    sample.factor();
  });
  std::vector<double> x;
  const double solving = least_seconds(trials, [&] {
    x.assign(static_cast<std::size_t>(cells) * n, 1);
    sample.solve(x);
  });
  cost.factorisation = factoring * band_operations(cost.order, cost.half_width) / band_operations(cells * n, width);
  cost.substitution = solving * BandMatrix::bytes(cost.order, cost.half_width) / BandMatrix::bytes(cells * n, width);
}

/// These times go with the number of cells.
void time_steps(const Site& site, CostPrediction& cost) {
  Problem& problem = site.problem();
  const double scale = cost.order / (problem.layout.owned_cells * problem.layout.unknowns);
  const std::unique_ptr<Stepper> sweeps = method::LineGaussSeidel::make(site);
  // With no scale for the residual, the steps are those after the transient, which reuse their factors.
  const auto sweep = [&] { Driver(problem, {.uniform_norm = HUGE_VAL}).run(*sweeps, {.most_steps = sample_steps}); };
  cost.sweep = scale * least_seconds(trials, sweep) / sample_steps;
  ExactJacobian jacobian(problem.residual);
  const OwnedMat matrix = make_matrix(problem.layout, jacobian.pattern());
  cost.jacobian = scale * least_seconds(trials, [&] { jacobian.assemble(problem.state, nullptr, matrix); });
}

}  // namespace

double CostPrediction::direct_solution() const {
  return jacobian + factorisation + steps_on_reused_factors * substitution;
}

double CostPrediction::critical_radius(double fall) const { return std::pow(fall, sweep / direct_solution()); }

CostPrediction predict_cost(Hierarchy& grids) {
  const Residual& residual = grids[0].residual;
  const Layout& layout = residual.layout();
  CostPrediction cost{.order = static_cast<double>(layout.owned_cells) * layout.unknowns,
                      .half_width = band_half_width(residual),
                      .band_bytes = band_cost(residual).bytes + jacobian_bytes(layout),
                      .sparse_bytes = sparse_cost(residual).bytes + jacobian_bytes(layout),
                      .sweep_bytes = line_solver_bytes(layout)};
  const Site site{grids, sample_level(grids), ""};
  time_steps(site, cost);
  time_band(site.problem(), cost);
  return cost;
}

double measure_factorisation(Hierarchy& grids, int repeats) {
  Problem& problem = grids[0];
  Handle<KSP, KSPDestroy> ksp;
  check(KSPCreate(problem.layout.comm, ksp.out()));
  LinearSystem system(problem, ksp, {.ksp = KSPPREONLY, .pc = "bandlu"});
  system.finish_setup();
  check(VecZeroEntries(system.mass()));
  system.linearise(problem.state, true);
  return least_seconds(repeats, [&] {
    check(MatAssemblyBegin(system.preconditioner_matrix(), MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(system.preconditioner_matrix(), MAT_FINAL_ASSEMBLY));
    set_up_factors(ksp, system.product(), system.preconditioner_matrix());
  });
}

}  // namespace steadfast
