#pragma once

#include <memory>

#include "app/commands/commands.hpp"

// How the flags apply to the scenes that encode or load as they run.

namespace wavetex::app {

/// Throws Error{usage} for a format with no real-time encoder.
[[nodiscard]] EncodingSettings encoding_settings(const Arguments& arguments, const Spec& spec);
/// For an encoding scene: the first `-f` or the scene's default, and beside it the second.
[[nodiscard]] EncodingSettings scene_settings(const Arguments& arguments);

[[nodiscard]] bool is_supercompressed(const Spec& spec);
/// The way of streaming that stores this format, if there is one.
[[nodiscard]] std::optional<StreamFormat> stream_format_of(const Spec& spec);
/// From `--stream`, or else from `-f`, which must then be rgba8, bc1 or gst.
[[nodiscard]] StreamFormat stream_format(const Arguments& arguments);
/// The `-f` that is a GST format, or GST's defaults.
[[nodiscard]] Spec gst_spec(const Arguments& arguments);

/// Prints warnings, and progress on a terminal.
[[nodiscard]] std::shared_ptr<const Reel> make_reel(const Footage& footage, StreamFormat format,
                                                    const Arguments& arguments, bool warn = true);

/// Prints the encoder's notice, if it has one.
void print_notice(const BlockEncoder* encoder);

}  // namespace wavetex::app
