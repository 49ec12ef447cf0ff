#pragma once

#include "commands.hpp"

namespace steadfast {

/// A command that is written in Python.
struct Script {
  std::string command;
  Words modules;        ///< that its Python must have
  bool solves = false;  ///< it needs the extension, and so the Python for which that was built
};

inline Script plot_script() { return {"plot", {"matplotlib", "h5py"}}; }

/// Turns this process into the script, with `input`, if any, on its standard input. Returns only by throwing.
Verdict become(const Script& script, const Words& words, std::string_view input = {});

}  // namespace steadfast
