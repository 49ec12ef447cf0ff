#include "solve/implicit/steppers.hpp"
#include "solve/methods/methods.hpp"

// The methods that are only presets for the implicit steppers.
namespace steadfast {
namespace {

/// Beam and Warming's factors take the step's own V/dt, however small.
LinearPlan factored() { return {.ksp = KSPPREONLY, .pc = "beamwarming", .options = {{"pc_beamwarming_cfl", "1e30"}}}; }

/// The factors are of the first-order Jacobian, which alone would leave an error of order dt in the implicit step.
/// One correction against the exact Jacobian makes it dt squared, as that of the factorisation is.
LinearPlan corrected() {
  LinearPlan plan = factored();
  plan.ksp = KSPRICHARDSON;
  plan.most_iterations = 2;
  plan.options.emplace_back("ksp_norm_type", "none");
  return plan;
}

/// An incompressible pressure has no V/dt to factor out. The factors then keep a step of their own, and precondition.
LinearPlan preconditioned() { return {.ksp = KSPGMRES, .pc = "beamwarming", .most_iterations = 200}; }

/// QMR stores no basis, so a long solve costs it no memory.
constexpr int most_iterations_in_time = 500;

}  // namespace

std::unique_ptr<Stepper> method::NewtonKrylov::make(const Site& site) {
  const NewtonKrylovSettings& settings = site.settings().newton_krylov;
  ImplicitPlan plan{.control = make_continuation(settings.cfl), .prefix = site.prefix};
  plan.linear.matrix = settings.matrix;
  if (settings.subdomains != SubdomainSolver::none) {
    plan.linear.pc = PCASM;
    plan.linear.options = {{"sub_pc_type", settings.subdomains == SubdomainSolver::band ? "bandlu" : PCLU}};
  }
  return make_implicit_stepper(site.problem(), std::move(plan));
}

std::unique_ptr<Stepper> method::LineGaussSeidel::make(const Site& site) {
  const LineGaussSeidelSettings& settings = site.settings().line_gauss_seidel;
  const Presets sweeps{{"pc_linegs_cfl", "1e30"},
                       {"pc_linegs_pentadiagonal", settings.pentadiagonal ? "true" : "false"}};
  return make_implicit_stepper(site.problem(),
                               {.control = make_march_control({settings.cfl, settings.max_cfl, settings.reuse}),
                                .linear = {.ksp = KSPPREONLY, .pc = "linegs", .options = sweeps},
                                .steps = PseudoTimeSteps(StepRule::geometric),
                                .prefix = site.prefix});
}

std::unique_ptr<Stepper> method::BeamWarming::make(const Site& site) {
  site.problem().layout.require_one_rectangle("the method beam-warming");
  if (site.time().step)
    return make_time_stepper(site.problem(), site.time(),
                             site.problem().equations().is_gas() ? corrected() : preconditioned(),
                             FirstOrderStep::linearised);
  const BeamWarmingSettings& settings = site.settings().beam_warming;
  return make_implicit_stepper(site.problem(), {.control = make_march_control({settings.cfl, settings.cfl}),
                                                .linear = factored(),
                                                .steps = PseudoTimeSteps(settings.time_step, settings.beta),
                                                .prefix = site.prefix});
}

std::unique_ptr<Stepper> method::Qmr::make(const Site& site) {
  const QmrSettings& settings = site.settings().qmr;
  LinearPlan linear;
  linear.ksp = settings.variant == QmrVariant::tfqmr ? KSPTFQMR : KSPQMRCGS;
  if (!site.time().step) {
    return make_implicit_stepper(site.problem(),
                                 {.control = make_continuation(settings.cfl), .linear = linear, .prefix = site.prefix});
  }
  // No time step is short enough to make the equation for an incompressible pressure easy.
  if (site.problem().equations().is_gas()) linear.pc = PCNONE;
  linear.most_iterations = most_iterations_in_time;
  return make_time_stepper(site.problem(), site.time(), linear, FirstOrderStep::linearised);
}

}  // namespace steadfast
