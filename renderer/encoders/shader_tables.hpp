#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace wavetex {

/// The CPU encoder's tables and constants, for the shader that encodes the same format.
struct ShaderTables {
  std::string file;
  std::vector<std::uint32_t> words;
  /// Where each table starts, and the constants.
  std::string defines;
};

[[nodiscard]] ShaderTables shader_tables(const std::string& format);

}  // namespace wavetex
