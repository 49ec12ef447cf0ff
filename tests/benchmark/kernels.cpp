#include <benchmark/benchmark.h>

#include "benchmark/operation_count.hpp"
#include "config/command_line.hpp"
#include "solve/implicit/linear_system.hpp"
#include "solve/implicit/pseudo_time_steps.hpp"
#include "solve/multilevel/hierarchy.hpp"

// The time per cell of each kernel, on a 257x129 grid round an airfoil.
namespace steadfast {
namespace {

using Words = std::vector<std::string>;

Case case_of(Words words) {
  words.insert(words.end(), {"--mesh.airfoil", "naca0012", "--mesh.size", "257x129", "--flow.mach", "0.8"});
  return case_from_words(words);
}

/// A linear system as `auto` sets it up, at the uniform state.
struct Rig {
  explicit Rig(const Words& words)
      : setup(case_of(words)),
        grids(PETSC_COMM_SELF, setup, load_domain(setup), 1),
        problem(grids[0]),
        residual(duplicate(problem.state)),
        result(duplicate(problem.state)) {
    check(KSPCreate(PETSC_COMM_SELF, ksp.out()));
    system.emplace(problem, ksp, LinearPlan{});
    system->finish_setup();
    check(KSPSetOperators(ksp, system->product(), system->preconditioner_matrix()));
    check(KSPGetPC(ksp, &pc));
    problem.evaluate(problem.state, residual);
    PseudoTimeSteps().fill_mass(problem.residual, problem.state, 100, 1, system->mass());
    refresh();
  }

  void refresh() {
    system->linearise(problem.state, true);
    check(PCSetUp(pc));
  }

  template <class Kernel>
  void time(benchmark::State& state, const Kernel& kernel) const {
    while (state.KeepRunning()) kernel();
    const auto per_cell = benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert;
    state.counters["per_cell"] = {cells(), per_cell};
  }

  double cells() const { return problem.layout.owned_cells; }

  Case setup;
  Hierarchy grids;
  Problem& problem;
  OwnedVec residual, result;
  Handle<KSP, KSPDestroy> ksp;
  std::optional<LinearSystem> system;
  PC pc = nullptr;
};

void residual(benchmark::State& state, const Words& words) {
  Rig rig(words);
  rig.time(state, [&] { rig.problem.evaluate(rig.problem.state, rig.result); });
  if (words.empty()) {
    const double operations = roe_operations_per_cell<VanAlbada>(rig.problem.equations().stream().constants);
    state.counters["flux_flops"] = {operations * rig.cells(), benchmark::Counter::kIsIterationInvariantRate};
  }
}

void jacobian_product(benchmark::State& state, const Words& words) {
  Rig rig(words);
  rig.time(state, [&] { check(MatMult(rig.system->product(), rig.residual, rig.result)); });
}

void jacobian_single_product(benchmark::State& state, const Words& words) {
  Rig rig(words);
  rig.system->aim_at(0.1);
  rig.time(state, [&] { check(MatMult(rig.system->product(), rig.residual, rig.result)); });
}

void jacobian_first_order(benchmark::State& state, const Words& words) {
  const Rig rig(words);
  rig.time(state, [&] {
    compact_jacobian(rig.problem.residual, rig.problem.state, {.sharpening = 1}, compact_slots,
                     [](int /*first*/, int /*count*/, const float* /*blocks*/) {});
  });
}

void jacobian_assembled(benchmark::State& state, const Words& words) {
  const Rig rig(words);
  ExactJacobian jacobian(rig.problem.residual);
  const OwnedMat matrix = make_matrix(rig.problem.layout, jacobian.pattern());
  rig.time(state, [&] { jacobian.assemble(rig.problem.state, nullptr, matrix); });
}

void preconditioner_setup(benchmark::State& state, const Words& words) {
  Rig rig(words);
  rig.time(state, [&] { rig.refresh(); });
}

void preconditioner_apply(benchmark::State& state, const Words& words) {
  Rig rig(words);
  rig.time(state, [&] { check(PCApply(rig.pc, rig.residual, rig.result)); });
}

void register_all() {
  const auto add = [](const std::string& name, auto* function, const Words& words) {
    benchmark::RegisterBenchmark(name.c_str(), function, words)->Unit(benchmark::kMillisecond);
  };
  const std::vector<std::pair<std::string, Words>> models{
      {"euler", {}}, {"spalart-allmaras", {"--flow.model", "spalart-allmaras", "--flow.reynolds", "6e6"}}};
  for (const auto& [model, words] : models) {
    add("residual/roe/" + model, residual, words);
    add("jacobian/product/" + model, jacobian_product, words);
    add("jacobian/single-product/" + model, jacobian_single_product, words);
    add("jacobian/first-order/" + model, jacobian_first_order, words);
    add("jacobian/assembled/" + model, jacobian_assembled, words);
    add("preconditioner/setup/" + model, preconditioner_setup, words);
    add("preconditioner/apply/" + model, preconditioner_apply, words);
  }
  for (const std::string flux : {"van-leer", "central"})
    add("residual/" + flux + "/euler", residual, {"--scheme.flux", flux});
}

}  // namespace
}  // namespace steadfast

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv) || PetscInitializeNoArguments() != 0) return 1;
  steadfast::register_all();
  benchmark::RunSpecifiedBenchmarks();
  return PetscFinalize();
}
