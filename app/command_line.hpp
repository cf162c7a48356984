#pragma once

#include "app/commands/commands.hpp"

namespace wavetex::app {

/// Parses the arguments and runs the command that they name.
[[nodiscard]] ExitStatus run_command_line(int argc, char** argv);

}  // namespace wavetex::app
