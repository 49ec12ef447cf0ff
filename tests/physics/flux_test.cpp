#include "physics/fluid/viscous.hpp"
#include "physics/flux/fluxes.hpp"
#include "physics/states.hpp"

namespace steadfast::sample {
namespace {

const Constants constants = default_constants();
constexpr Unit slanted{0.6, -0.8};

Gas along(const Unit& n, double rho, double normal, double tangential, double p) {
  return from_face_frame(rho, normal, tangential, p, n);
}

template <class Flux, class Fluid>
struct Scheme {
  using Medium = Fluid;
  static auto flux(const Gas& left_state, const Gas& right_state, const Unit& n) {
    const Gas left = of_fluid<Medium>(left_state);
    const Gas right = of_fluid<Medium>(right_state);
    if constexpr (!Flux::traits.upwind) {
      return Flux::template flux<Medium, double>({mean(left, right), left, right, mean(left, right)}, n, constants);
    } else {
      return Flux::flux(Medium{}, left, right, n, constants);
    }
  }
};

template <class>
class EveryFlux : public testing::Test {};
/// Each flux with the gas, and with the incompressible fluid where it has one.
template <class... F>
auto schemes_in(List<FluxTraits, F...> /*fluxes*/)
    -> testing::Types<Scheme<F, Compressible>...,
                      Scheme<F, std::conditional_t<F::traits.gas_only, Compressible, Incompressible>>...>;
using Schemes = decltype(schemes_in(Fluxes{}));
TYPED_TEST_SUITE(EveryFlux, Schemes);

TYPED_TEST(EveryFlux, IsThePhysicalFluxBetweenEqualStates) {
  using Medium = typename TypeParam::Medium;
  for (const auto& [w, unused, n] : random_faces()) {
    EXPECT_THAT(TypeParam::flux(w, w, n), is_near(Medium::flux(of_fluid<Medium>(w), n)));
  }
}

TYPED_TEST(EveryFlux, GivesOneCellWhatItTakesFromTheOther) {
  for (const auto& [left, right, n] : random_faces()) {
    auto back = TypeParam::flux(right, left, {-n.x, -n.y});
    for (double& part : back) part = -part;
    EXPECT_THAT(TypeParam::flux(left, right, n), is_near(back));
  }
}

TYPED_TEST(EveryFlux, TurnsWithTheFace) {
  for (const Face& face : random_faces()) {
    const Unit n = face.n;
    const auto turned = [&](const Gas& w) { return along(n, w.rho, w.u, w.v, w.p); };
    auto flux = TypeParam::flux(face.left, face.right, {1, 0});
    const Gas momentum = turned({0, flux[1], flux[2], 0});
    flux[1] = momentum.u;
    flux[2] = momentum.v;
    EXPECT_THAT(TypeParam::flux(turned(face.left), turned(face.right), n), is_near(flux));
  }
}

TEST(UpwindFluxes, TakeASupersonicStreamFromUpstreamAlone) {
  const Gas upstream = along(slanted, 1, 2.5, 0.3, 0.7);
  const Gas downstream = along(slanted, 1.6, 2, -0.4, 1.1);
  const auto whole = Compressible::flux(upstream, slanted);
  for (const Flux flux : Flux::all()) {
    Fluxes::visit(flux, [&]<class F>(F /*flux*/) {
      if constexpr (F::traits.upwind) {
        EXPECT_THAT(F::flux(Compressible{}, upstream, downstream, slanted, constants), is_near(whole)) << flux->name;
      }
    });
  }
}

// A normal shock at Mach 2 multiplies density by 8/3 and pressure by 9/2.
const Gas ahead_of_shock = along(slanted, 1, 2, 0.3, 1 / 1.4);
const Gas behind_shock = along(slanted, 8.0 / 3, 0.75, 0.3, 4.5 / 1.4);

TEST(RoeFlux, HoldsAStationaryShock) {
  const Constants unfixed{.entropy_fix = 1e-14};
  EXPECT_THAT(Roe::flux(Compressible{}, ahead_of_shock, behind_shock, slanted, unfixed),
              is_near(Compressible::flux(ahead_of_shock, slanted)));
}

TEST(RoeFlux, DoesNotHoldAnExpansionShock) {
  const double mass = Roe::flux(Compressible{}, behind_shock, ahead_of_shock, slanted, constants)[0];
  EXPECT_GT(mass, Compressible::flux(behind_shock, slanted)[0] + 0.01);
}

TEST(RoeFlux, HoldsAContactAndAShearLayerInSpiteOfTheEntropyFix) {
  const Gas left = along(slanted, 1, 0, 0.8, 0.7);
  const Gas right = along(slanted, 3, 0, -0.1, 0.7);
  EXPECT_THAT(Roe::flux(Compressible{}, left, right, slanted, constants), is_near(Compressible::flux(left, slanted)));
  EXPECT_THAT((Scheme<Roe, Incompressible>::flux(left, right, slanted)), is_near(Incompressible::flux(left, slanted)));
}

TEST(RoeFlux, DampsAnIncompressibleJumpByTheMagnitudeOfItsJacobian) {
  // The flux is quadratic, so A dq is its jump, and A (A dq) a central difference. |A| |A| = A A.
  using Jump = std::array<double, 3>;
  for (const Face& face : random_faces()) {
    const Gas w = of_fluid<Incompressible>(face.left);
    const auto moved = [&](const Jump& dq, double s) {
      return Gas{1, w.u + s * dq[1], w.v + s * dq[2], w.p + s * dq[0]};
    };
    const auto times = [&](const Jump& dq, bool absolute) {
      const Jump left = Incompressible::flux(moved(dq, -0.5), face.n);
      const Jump right = Incompressible::flux(moved(dq, 0.5), face.n);
      const Jump roe = Roe::flux(Incompressible{}, moved(dq, -0.5), moved(dq, 0.5), face.n, constants);
      Jump product{};
      for (int e = 0; e < 3; ++e) product[e] = absolute ? left[e] + right[e] - 2 * roe[e] : right[e] - left[e];
      return product;
    };
    const Jump dq = Incompressible::conserved(face.right);
    EXPECT_THAT(times(times(dq, true), true), is_near(times(times(dq, false), false), 1e-11));
  }
}

TEST(HllcFlux, HoldsAStationaryShockButNoExpansionShock) {
  const auto through_shock = Compressible::flux(ahead_of_shock, slanted);
  EXPECT_THAT(Hllc::flux(Compressible{}, ahead_of_shock, behind_shock, slanted, constants), is_near(through_shock));
  EXPECT_GT(Hllc::flux(Compressible{}, behind_shock, ahead_of_shock, slanted, constants)[0], through_shock[0] + 0.01);
}

TEST(HllcFlux, CarriesAContactAndAShearLayerFromUpstreamAlone) {
  for (const double speed : {-0.3, 0.0, 0.3}) {
    const Gas left = along(slanted, 1, speed, 0.8, 0.7);
    const Gas right = along(slanted, 3, speed, -0.1, 0.7);
    EXPECT_THAT(Hllc::flux(Compressible{}, left, right, slanted, constants),
                is_near(Compressible::flux(speed > 0 ? left : right, slanted)));
  }
}

// Without the scaling, the pressure that a jump in velocity raises is rho a du, which swamps rho u du at low speed.
TEST(LowMachFlux, DampsAJumpInVelocityAtTheSpeedOfTheFlowAndStaysConsistent) {
  for (const double mach : {0.1, 0.001}) {
    Constants slow = constants;
    slow.sound_scale = mach * mach;
    const Gas left = along(slanted, 1, mach, 0, 1 / 1.4);
    const Gas right = along(slanted, 1, 0.9 * mach, 0, 1 / 1.4);
    const auto whole = Compressible::flux(left, slanted);
    EXPECT_THAT(Roe::flux(Compressible{}, left, left, slanted, slow), is_near(whole, 1e-9));
    EXPECT_NEAR(Roe::flux(Compressible{}, left, right, slanted, slow)[1], whole[1], 0.1 * mach * mach);
  }
}

TEST(VanLeerFlux, SplitsIntoPartsThatSumToTheWhole) {
  for (const auto& [w, unused, n] : random_faces()) {
    auto sum = VanLeer::part(w, n, 1);
    const auto backward = VanLeer::part(w, n, -1);
    EXPECT_GE(sum[0], 0);
    EXPECT_LE(backward[0], 0);
    for (int e = 0; e < 4; ++e) sum[e] += backward[e];
    EXPECT_THAT(sum, is_near(Compressible::flux(w, n)));
  }
}

TEST(VanLeerFlux, FadesToSecondOrderAtTheSonicPoint) {
  const Gas nearly_sonic = along(slanted, 1, 1 - 1e-5, 0.3, 1 / 1.4);
  EXPECT_THAT(VanLeer::part(nearly_sonic, slanted, -1), is_near<4>({}, 1e-10));
}

TEST(CentralFlux, DampsASawtoothThatItsMeanCannotSee) {
  const Gas high{1.1, 0, 0, 1};
  const Gas low{0.9, 0, 0, 1};
  const double sound = std::sqrt(1.4);
  const double third_difference = 0.8;
  EXPECT_NEAR((Central::flux<Compressible, double>({low, high, low, high}, slanted, constants)[0]),
              sound * third_difference / 64, 1e-14);
}

TEST(CentralFlux, SwitchesOnSecondDifferencesAtAShockOnly) {
  const auto coefficient = [](double a, double b, double c, double d) {
    return Central::second_difference<Compressible, double>({{{1, 0, 0, a}, {1, 0, 0, b}, {1, 0, 0, c}, {1, 0, 0, d}}},
                                                            constants);
  };
  EXPECT_NEAR(coefficient(1, 2, 3, 4), 0, 1e-15);
  EXPECT_GT(coefficient(1, 1, 4.5, 4.5), 0.2);
}

TEST(ViscousFlux, IsZeroForARigidRotation) {
  EXPECT_THAT(
      viscous_flux<Compressible>(Sample<double>{0.2, 0, -3}, {0.1, 3, 0}, {1, 0, 0}, 0.0, 1.0, 2.0, slanted, constants),
      is_near<4>({}));
}

TEST(ViscousFlux, CarriesShearItsWorkAndHeat) {
  // u = 0.5 + 3 y and T = 1 + 2 y; cp = 2.5 in these units.
  const double shear = (0.1 + 0.4) * 3;
  const double heat = 2.5 * (0.1 / 0.72 + 0.4 / 0.9) * 2;
  EXPECT_THAT(
      viscous_flux<Compressible>(Sample<double>{0.5, 0, 3}, {0, 0, 0}, {1, 0, 2}, 0.0, 0.1, 0.4, {0, 1}, constants),
      is_near<4>({0, -shear, 0, -0.5 * shear - heat}));
}

TEST(SutherlandsLaw, GivesTheViscosityOfHotAir) {
  // Air has 1.846e-5 Pa s at 300 K and 3.06e-5 at 600 K; the law holds to 2%.
  const Constants air{.viscosity = 1.846e-5, .sutherland = 110.4 / 300};
  EXPECT_DOUBLE_EQ(laminar_viscosity<Compressible>(1.0, air), 1.846e-5);
  EXPECT_NEAR(laminar_viscosity<Compressible>(2.0, air), 3.06e-5, 6e-7);
}

}  // namespace
}  // namespace steadfast::sample
