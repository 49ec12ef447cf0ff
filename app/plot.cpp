#include "core/error.hpp"
#include "script.hpp"

namespace steadfast {

Verdict plot_command(const Words& words) {
  if (words.empty()) throw InputError("plot needs the directory of a run or a study");
  return become(plot_script(), words);
}

}  // namespace steadfast
