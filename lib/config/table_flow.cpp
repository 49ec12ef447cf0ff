#include "config/table.hpp"
#include "physics/boundary/condition.hpp"

namespace steadfast {
namespace {

void declare_free_stream(OptionTable& table, FlowSettings& flow) {
  const auto compressible = [&] { return flow.fluid == Fluid::compressible; };
  const auto viscous = [&] { return flow.model->viscous; };
  const auto viscous_gas = [=] { return compressible() && viscous(); };

  table.add("flow.fluid", flow.fluid, "A perfect gas, or a fluid of constant density.",
            Choices<Fluid>{{"compressible", Fluid::compressible}, {"incompressible", Fluid::incompressible}});
  table.add("flow.model", flow.model, "Inviscid, laminar or turbulent flow.", listed<Model>());
  table.add("flow.geometry", flow.geometry,
            "Planar, or axisymmetric about the x axis. The default is planar, unless the grid is one of revolution.",
            Choices<FlowGeometry>{{"planar", FlowGeometry::planar}, {"axisymmetric", FlowGeometry::axisymmetric}});
  table.add("flow.mach", flow.mach, "Mach number of the free stream; a compressible flow needs it.", inside(0, 50))
      .needs("a compressible flow.fluid", compressible);
  table.add("flow.alpha", flow.alpha, "Angle of attack in degrees.", between(-180, 180)).one_of("angle");
  table.add("flow.lift", flow.lift, "Instead of flow.alpha: the angle is found that gives this lift coefficient.")
      .one_of("angle");
  table.add("flow.reynolds", flow.reynolds, "Reynolds number per unit grid length; a viscous model needs it.", above(0))
      .needs("a viscous flow.model", viscous);
  table.add("flow.temperature", flow.temperature, "Of the free stream, in kelvin, for Sutherland's law.", above(0))
      .needs("Sutherland's law in a viscous compressible flow",
             [&flow, viscous_gas] { return viscous_gas() && flow.viscosity == ViscosityLaw::sutherland; });
  table
      .add("flow.viscosity", flow.viscosity, "How the viscosity of a gas depends on its temperature.",
           Choices<ViscosityLaw>{{"sutherland", ViscosityLaw::sutherland}, {"constant", ViscosityLaw::constant}})
      .needs("a viscous flow.model", viscous);
  table.add("flow.prandtl", flow.prandtl, "Laminar Prandtl number.", above(0))
      .needs("a viscous compressible flow", viscous_gas);
  table
      .add("flow.nu-tilde", flow.turbulence.nu_tilde,
           "Spalart-Allmaras variable of the free stream, over its laminar viscosity.", above(0))
      .needs("flow.model spalart-allmaras", [&] { return flow.model->name == "spalart-allmaras"; });
}

void declare_reference(OptionTable& table, ReferenceSettings& reference) {
  table.add("reference.length", reference.length,
            "Length in the force and moment coefficients; in axisymmetric flow, the diameter of their area.", above(0));
  table.add("reference.x", reference.x, "x of the point that the moment is taken about.");
  table.add("reference.y", reference.y, "y of that point.");
}

void declare_boundaries(OptionTable& table, Case& setup) {
  const auto side = [&](int n, const char* key, const char* help) -> Option& {
    Option& option = table.add(key, setup.boundary[n], help).is_list();
    option.folder = &setup.boundary_folders[n];
    return option;
  };
  side(0, "boundary.imin", "Conditions on the side i = 1, such as: inflow total-pressure=1.028");
  side(1, "boundary.imax", "On the side of the last i, such as: outflow pressure=1");
  side(2, "boundary.jmin", "On the side j = 1, such as: symmetry 1:25, wall 25:137");
  side(3, "boundary.jmax", "On the side of the last j. Any side takes these conditions:").glossary =
      glossary_of(listed<Condition>());
}

/// Such as "scheme.flux a or b": the fluxes for which a trait has this value.
std::string fluxes_with(bool FluxTraits::*trait, bool value = true) {
  std::string text;
  for (const FluxTraits& flux : FluxTraits::of_all())
    if (flux.*trait == value) text.append(text.empty() ? "scheme.flux " : " or ").append(flux.name);
  return text;
}

void declare_scheme(OptionTable& table, SchemeSettings& scheme, const FlowSettings& flow) {
  const auto central = [&] { return !scheme.flux->upwind; };
  const auto muscl = [&] { return scheme.flux->upwind && scheme.order == 2; };
  const auto gas = [&] { return flow.fluid == Fluid::compressible; };
  Choices<OrAuto<Limiter>> limiters{{"auto", {}}};
  for (const auto& [word, limiter, help] : listed<Limiter>()) limiters.push_back({word, {limiter}, help});

  table.add("scheme.flux", scheme.flux, "The inviscid flux.", listed<Flux>());
  table.add("scheme.order", scheme.order, "Order of accuracy of the inviscid flux.", between(1, 2));
  table.add("scheme.kappa", scheme.kappa, "Of the MUSCL reconstruction: -1 is fully upwind, 1 central.", between(-1, 1))
      .needs("a second-order upwind flux, and a scheme.limiter whose kappa is not fixed",
             [&scheme, muscl] { return muscl() && scheme.limiter.given.value_or(Limiter())->has_kappa; });
  table
      .add("scheme.limiter", scheme.limiter, "Of the reconstruction; auto is decided from the case's inputs.", limiters)
      .needs("a second-order upwind flux", muscl);
  table
      .add("scheme.limiter-threshold", scheme.limiter_threshold,
           "Differences between cells well below this, over the free stream's speed, are not limited.", above(0))
      .needs("a second-order upwind flux", muscl);
  table
      .add("scheme.entropy-fix", scheme.entropy_fix,
           "Width of the fix on Roe's acoustic waves, over the speed of sound.", between(0, 1))
      .needs(fluxes_with(&FluxTraits::has_entropy_fix), [&] { return scheme.flux->has_entropy_fix; });
  table
      .add("scheme.convective-fix", scheme.convective_fix,
           "Added to the speed of the shear and entropy waves in the dissipation, over the free stream's speed. It "
           "steadies shear layers, and thickens boundary layers.",
           between(0, 1))
      .needs(fluxes_with(&FluxTraits::holds_shear_layers), [&] { return scheme.flux->holds_shear_layers; });
  table
      .add("scheme.shock-fix", scheme.shock_fix,
           "At strong shocks, fall to first order and damp the waves that make a carbuncle.")
      .needs("an upwind flux and a compressible flow.fluid", [&scheme, gas] { return gas() && scheme.flux->upwind; });
  table
      .add(
          "scheme.low-mach", scheme.low_mach,
          "Scale the dissipation and the boundaries with the flow's speed, not that of sound; auto does so in a steady "
          "flow below Mach 0.15.",
          Choices<OrAuto<bool>>{{"auto", {}}, {"true", {true}}, {"false", {false}}})
      .needs("a compressible flow.fluid", gas);
  table
      .add("scheme.second-difference", scheme.second_difference, "Dissipation of the central flux at shocks.",
           at_least(0))
      .needs(fluxes_with(&FluxTraits::upwind, false), central);
  table
      .add("scheme.fourth-difference", scheme.fourth_difference, "Background dissipation of the central flux.",
           at_least(0))
      .needs(fluxes_with(&FluxTraits::upwind, false), central);
  table
      .add("scheme.viscous", scheme.viscous, "All viscous terms, or only the derivatives away from the wall.",
           Choices<ViscousTerms>{{"full", ViscousTerms::full}, {"thin-layer", ViscousTerms::thin_layer}})
      .needs("a viscous flow.model", [&] { return flow.model->viscous; });
  table.add("scheme.point-vortex", scheme.point_vortex, "Correct the far field for the circulation of a lifting body.");
}

}  // namespace

void declare_flow_options(OptionTable& table, Case& setup) {
  declare_free_stream(table, setup.flow);
  declare_reference(table, setup.reference);
  declare_boundaries(table, setup);
  declare_scheme(table, setup.scheme, setup.flow);
}

}  // namespace steadfast
