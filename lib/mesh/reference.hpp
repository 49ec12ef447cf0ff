#pragma once

#include <string>
#include <vector>

#include "mesh/domain.hpp"

namespace steadfast {

/// The case's reference values, with those that it leaves out taken from the body.
ReferenceSettings reference_of(const FlowDefinition& given, const Domain& domain);

/// Those in a line.
std::string reference_text(const FlowDefinition& given, const Domain& domain);

/// The doubts about a case that need no solution: those about its shape, and a reference length that is a guess.
std::vector<std::string> input_warnings_about(const FlowDefinition& given, const Domain& domain);

/// The size of a lone body, and otherwise the reference length.
double effective_chord(const FlowDefinition& given, const Domain& domain);

}  // namespace steadfast
