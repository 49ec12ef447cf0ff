#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace steadfast {

/// Without the spaces at both ends, no-break and zero-width ones included.
std::string_view trimmed(std::string_view text);

/// With an ordinary space for each of those.
std::string with_plain_spaces(std::string_view text);

/// With the ASCII letters in lower case.
std::string lower_case(std::string_view text);

/// The trimmed pieces between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);

/// Whether the word is in a list that has one space between words.
bool is_among(std::string_view word, std::string_view words);

/// The finite number that the whole text spells; a plus sign, a typographic minus and a D exponent are allowed.
std::optional<double> to_number(std::string_view text);

/// The same for a whole number that fits an int.
std::optional<int> to_integer(std::string_view text);

/// The candidate that the fewest edits turn `word` into; nothing if that takes more than `most_edits`.
std::optional<std::string> nearest_word(std::string_view word, std::span<const std::string> candidates,
                                        std::size_t most_edits);

/// The start of a text that a message quotes.
std::string excerpt(std::string_view text);

/// Lines of at most 80 columns, broken at spaces, with `indent` spaces before each but the first. A longer word stays
/// whole.
std::string wrapped(std::string_view text, std::size_t indent);

/// Such as "0.25 GB" or "245 GB".
std::string gigabytes(double bytes);

/// "1.089 +/- 0.006": a value with the digits that its error bar supports. The bar is rounded up, to one digit, or to
/// two if it begins with 1 or 2. If it is NaN, the value stands alone with four digits.
std::string with_error_bar(double value, double bar);

/// The value alone, with those digits.
std::string rounded_to_bar(double value, double bar);

}  // namespace steadfast
