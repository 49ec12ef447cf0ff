#include "study/cost_model.hpp"

#include <algorithm>
#include <ctime>

#include "linear/direct/band_matrix.hpp"
#include "linear/direct/band_order.hpp"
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
  while (level + 1 < grids.levels() &&
         (grids[level].grid.box().size() > most_sample_cells || band_half_width(grids[level].grid) > widest_sample)) {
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
  const Discretization& grid = problem.grid;
  const BandOrder order(grid);
  const int n = grid.unknowns();
  const auto place_of = [&](PetscInt number) {
    return order.number(grid.partition().cell_of(number)) - (grid.box().size() - cells) / 2;
  };
  std::vector<Entry> entries;
  ExactJacobian jacobian(problem.grid);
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
  const int n = problem.grid.unknowns();
  const double width = band_half_width(problem.grid);
  const double wanted = std::max(sample_widths * width, sample_operations / (2 * square(width)));
  const auto cells = static_cast<PetscInt>(std::min<double>(problem.grid.box().size(), wanted / n));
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
  const double scale = cost.order / (problem.grid.box().size() * problem.grid.unknowns());
  const std::unique_ptr<Stepper> sweeps = make_line_gauss_seidel(site);
  // With no scale for the residual, the steps are those after the transient, which reuse their factors.
  const Supervisor counter{.proceed = [](const Step& step) { return step.iteration < sample_steps; },
                           .start_norm = HUGE_VAL};
  cost.sweep = scale * least_seconds(trials, [&] { sweeps->run(counter); }) / sample_steps;
  ExactJacobian jacobian(problem.grid);
  const OwnedMat matrix = make_matrix(problem.grid, jacobian.pattern());
  cost.jacobian = scale * least_seconds(trials, [&] { jacobian.assemble(problem.state, nullptr, matrix); });
}

}  // namespace

double CostPrediction::direct_solution() const {
  return jacobian + factorisation + steps_on_reused_factors * substitution;
}

double CostPrediction::critical_radius(double fall) const { return std::pow(fall, sweep / direct_solution()); }

CostPrediction predict_cost(Hierarchy& grids) {
  const Discretization& grid = grids[0].grid;
  CostPrediction cost{.order = static_cast<double>(grid.box().size()) * grid.unknowns(),
                      .half_width = band_half_width(grid),
                      .band_bytes = band_cost(grid).bytes + jacobian_bytes(grid),
                      .sparse_bytes = sparse_cost(grid).bytes + jacobian_bytes(grid),
                      .sweep_bytes = line_solver_bytes(grid)};
  const Site site{grids, sample_level(grids), ""};
  time_steps(site, cost);
  time_band(site.problem(), cost);
  return cost;
}

double measure_factorisation(Hierarchy& grids, int repeats) {
  Problem& problem = grids[0];
  Handle<KSP, KSPDestroy> ksp;
  check(KSPCreate(problem.grid.comm(), ksp.out()));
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
