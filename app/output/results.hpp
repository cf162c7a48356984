#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

// What goes to standard output: rows of named values, as a table, JSON or CSV.

namespace wavetex::app {

enum class OutputStyle { table, json, csv };

struct Field {
  /// Its name in JSON and CSV.
  std::string key;
  /// Its name in a table, which leaves it out if this is empty.
  std::string heading;
  std::variant<std::monostate, std::int64_t, double, std::string> value;
  /// How people read a number.
  std::string text;

  [[nodiscard]] bool is_text() const { return std::holds_alternative<std::string>(value); }
  [[nodiscard]] std::string shown() const;
};

[[nodiscard]] Field whole(std::string key, std::string heading, std::uint64_t value);
[[nodiscard]] Field size_in_bytes(std::string key, std::string heading, std::uint64_t value);
/// An absent value is null, and so is an infinite one, which reads "exact". People see `value * scale`.
[[nodiscard]] Field decimal(std::string key, std::string heading, std::optional<double> value, int decimals,
                            double scale = 1);

using Row = std::vector<Field>;

struct Results {
  std::vector<Row> rows;
  /// Empty if OpenGL was not used.
  std::string device;
  /// The best format for each input, where a budget was given.
  std::vector<Row> picks;
  /// The maps of the models in `rows`, for a second table. CSV has no place for them.
  std::vector<Row> maps;
  /// Lines for people, below the table.
  std::vector<std::string> notes;
  /// Why the device's speeds may mislead. Every style gives these.
  std::vector<std::string> caveats;
  /// Figures of all rows together, for JSON alone.
  Row total{};
};

/// The fields that have a heading in some row, as columns: the headings, then each row's text.
struct TextTable {
  std::vector<std::vector<std::string>> lines;
  std::vector<bool> is_text;

  explicit TextTable(const std::vector<Row>& rows);
};

void print_results(const Results& results, OutputStyle style);

}  // namespace wavetex::app
