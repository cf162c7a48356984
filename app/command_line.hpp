#pragma once

#include <string>
#include <vector>

#include "app/commands/commands.hpp"

namespace wavetex::app {

/// Parses the arguments and runs the command that they name.
[[nodiscard]] ExitStatus run_command_line(std::vector<std::string> words);

}  // namespace wavetex::app
