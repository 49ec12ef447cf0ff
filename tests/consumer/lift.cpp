#include <iostream>
#include <steadfast/api.hpp>
#include <steadfast/steadfast.hpp>

int main() try {
  for (const char* alpha : {"0", "2"}) {
    const steadfast::Result result = steadfast::solve(
        {"--mesh.airfoil", "naca0012", "--mesh.size", "65x33", "--flow.mach", "0.5", "--flow.alpha", alpha});
    if (!result.converged) return 1;
    std::cout << result.alpha << ' ' << result.cl << '\n';
  }
  const steadfast::api::Case bump{.options = {{"mesh.shape", "bump"}, {"mesh.size", "17x9"}, {"flow.mach", 0.5}}};
  return steadfast::api::solve(bump).converged ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
