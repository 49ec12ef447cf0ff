#include "core/error.hpp"
#include "request.hpp"
#include "study/studies.hpp"
#include "verdict.hpp"

namespace steadfast {

Verdict polar_command(const Job& job, const Words& words) {
  std::map<std::string, Parameter> parameters;
  Words names;
  for (const Parameter parameter : {Parameter::alpha, Parameter::mach, Parameter::reynolds}) {
    parameters[names.emplace_back(name_of(parameter))] = parameter;
  }
  const Request request = request_on(job.comm, words, names);
  if (request.extras.size() != 1) {
    throw InputError("polar needs exactly one of --alpha, --mach and --reynolds, such as --alpha=-4:16:1");
  }
  const auto& [name, values] = *request.extras.begin();
  return study_verdict(run_polar(job, request.setup, parse_sweep(parameters.at(name), values)), "points");
}

}  // namespace steadfast
