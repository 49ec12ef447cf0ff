#include <array>
#include <fstream>
#include <regex>

#include "core/text.hpp"
#include "output/file.hpp"
#include "output/manifest.hpp"

namespace steadfast {
namespace {

struct Kind {
  std::string_view names;
  const char* opening;  ///< a pattern for the start of the content, without its spaces and control characters but \n
  const char* maker = "solver";
};

constexpr std::array kinds{
    Kind{"summary.json", R"(^\{\n"format":1,\n"version":")"},
    Kind{"history.csv", R"(^level,iteration,seconds,residual,cl,cd(,time)?\n)"},
    Kind{"surface.csv", R"(^side,x,y,cp,cf,yplus(,block,temperature,heat_flux(,turbulence_index)?)?\n)"},
    Kind{"solution.h5 diverged.h5 diverged-2.h5 gradient.h5 stability.h5", R"(^.HDF[^]*program[^]*steadfast\d)"},
    Kind{"solution.xmf diverged.xmf diverged-2.xmf", R"(<XdmfVersion="2.0">\n<Domain>\n<GridName="flow")"},
    Kind{"gradient.json", R"(^\{\n"c[dlm]":\{\n"value":)"},
    Kind{"stability.json", R"(^\{\n"stable":)"},
    Kind{"polar.csv",
         R"(^alpha,cl,cd,cm,dcl_dalpha,converged,iterations,seconds(,(mach|reynolds|transition_\w+er))*\n)"},
    Kind{"refine.json", R"(^\{\n"cl":\{\n"values":)"},
    Kind{"compare.csv", R"(^method,converged,iterations,seconds,residual,cl,cd\n)"},
    Kind{"sweep.csv",
         R"(^(\w+\.[\w.-]+,)+cl,cd,cm,converged,iterations,seconds(,(alpha|transition_\w+er|directory))*\n)"},
    Kind{"sweep.json", R"(^\{"cases":)"},
    Kind{"sweep.jsonl optimize.json", R"(^\{\n?"fingerprint":")"},
    Kind{"optimize.csv", R"(^iteration,cd,cl,cm,area,alpha,seconds(,\w+_\d+)*\n)"},
    Kind{"optimized.dat", R"(^optimizedbysteadfast\n)"}};

constexpr Kind picture{
    "history cp cf heat-flux mach speed pressure eddy-viscosity grid profiles amplification intermittency k omega "
    "sensitivity-cd sensitivity-cl sensitivity-cm spectrum mode-1 mode-2 mode-3 optimize polar refine compare sweep",
    "^.PNG[^]*Softwaresteadfastplot", "plot"};

bool opens_as(const std::filesystem::path& file, const char* pattern) {
  std::string head(2048, '\0');
  head.resize(std::ifstream(file, std::ios::binary).read(head.data(), std::ssize(head)).gcount());
  std::erase_if(head, [](unsigned char letter) { return letter <= ' ' && letter != '\n'; });
  return std::regex_search(head, std::regex(pattern));
}

}  // namespace

std::optional<std::string> maker_in_a_release(const std::filesystem::path& file, const std::string& name) {
  if (!std::filesystem::is_regular_file(file)) return std::nullopt;
  for (const Kind& kind : kinds) {
    if (is_among(name, kind.names) && opens_as(file, kind.opening)) return kind.maker;
  }
  if (name.ends_with(".png")) {
    if (is_among(name.substr(0, name.size() - 4), picture.names) && opens_as(file, picture.opening))
      return picture.maker;
    if (opens_as(file, "^.PNG[^]*Softwaresteadfastmesh")) return "mesh";
  }
  const bool is_of_summary =
      name == "solution.cgns" && opens_as(file, "^.HDF|ADFDatabase") &&
      content_of(file.parent_path() / "summary.json").find(R"("output.cgns": true)") != std::string::npos;
  return is_of_summary ? std::optional("solver") : std::nullopt;
}

}  // namespace steadfast
