#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "assets/models/obj/obj.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::obj {
namespace {

/// Runs on every vertex, so it has no branch.
int count_words(std::string_view text) {
  int count = 0;
  for (std::size_t i = 1; i < text.size(); ++i)
    count += static_cast<int>(text[i - 1] <= ' ') & static_cast<int>(text[i] > ' ');
  return count;
}

/// `v x y z r g b`, perhaps with an alpha. The values are as the file has them.
void read_colour(std::string_view rest, std::size_t vertex, std::vector<glm::vec4>& colours,
                 Remarks& remarks) {
  constexpr int coordinates = 3;
  if (count_words(rest) < coordinates + 3) return;
  rest = trim(rest.substr(0, rest.find('#')));
  std::array<float, coordinates + 4> numbers{};
  std::size_t count = 0;
  for (; count < numbers.size() && !rest.empty(); ++count) {
    const std::string_view word = take_word(rest);
    if (count >= coordinates) numbers[count] = leading_number(word).value_or(0);
  }
  if (count < coordinates + 3) return;
  if (count == numbers.size() && numbers.back() != 1 && numbers.back() != 255) remarks.ignore("vertex alpha");
  // Alpha marks the vertices that have a colour.
  colours.resize(vertex, glm::vec4(0));
  colours.emplace_back(numbers[coordinates], numbers[coordinates + 1], numbers[coordinates + 2], 1);
}

/// Colours are sRGB, from 0 to 1, or from some scanners to 255. A vertex with none is white.
void make_linear(std::vector<glm::vec4>& colours) {
  // Interpolation may overshoot 1 a little.
  constexpr float brightest_fraction = 1.5F;
  const bool is_bytes = std::ranges::any_of(colours, [](glm::vec4 c) {
    return std::max({c.r, c.g, c.b}) > brightest_fraction;
  });
  for (glm::vec4& colour : colours)
    colour = colour.a == 0 ? glm::vec4(1) : linear_colour(glm::vec3(colour) / (is_bytes ? 255.0F : 1.0F));
}

/// Any statement but a vertex or a face.
void note(std::string_view keyword, std::string_view rest, Statements& statements, Remarks& remarks) {
  if (keyword == "mtllib") {
    statements.libraries.emplace_back(rest);
  } else if (keyword == "s") {
    const std::string group = to_lower(take_word(rest));
    statements.has_smoothing = statements.has_smoothing || (group != "off" && group != "0");
  } else if (keyword == "l" || keyword == "p") {
    remarks.ignore(keyword == "l" ? "lines" : "points");
  } else if (!keyword.empty() && keyword[0] != '#' && keyword != "usemtl" && keyword != "g" &&
             keyword != "o") {
    remarks.ignore(keyword.substr(0, longest_keyword));
  }
}

}  // namespace

Statements tidy(std::string& text, Remarks& remarks) {
  Statements statements;
  std::size_t vertices = 0;
  const bool has_commas = text.find(',') != std::string::npos;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    while (start < end && (text[start] == ' ' || text[start] == '\t')) ++start;
    std::size_t after = start;
    for (; after < end && text[after] > ' '; ++after)
      text[after] =
          text[after] >= 'A' && text[after] <= 'Z' ? static_cast<char>(text[after] + 32) : text[after];
    const std::string_view keyword(&text[start], after - start);
    const std::string_view rest(&text[after], end - after);
    if (keyword == "f") {
      if (const std::size_t comment = rest.find('#'); comment != std::string_view::npos)
        std::fill(&text[after + comment], &text[end], ' ');
    } else if (keyword == "v" || keyword == "vt" || keyword == "vn") {
      if (has_commas && rest.find(',') != std::string_view::npos)
        std::ranges::copy(plain_numbers(rest), &text[after]);
      if (keyword == "v" && !rest.empty()) read_colour(rest, vertices++, statements.colours, remarks);
    } else {
      note(keyword, trim(rest), statements, remarks);
    }
  }
  make_linear(statements.colours);
  return statements;
}

}  // namespace wavetex::obj
