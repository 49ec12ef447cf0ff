#include "config/parse_case.hpp"
#include "fuzz/target.hpp"

void steadfast::fuzz::try_input(std::string_view bytes) { parse_case(bytes); }
