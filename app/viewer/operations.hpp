#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "app/viewer/workspace.hpp"

// What the keys, menus and buttons do. Those that concern a side act on the active one.

namespace wavetex::app {

/// `direction` is 1 or -1.
void step_format(Workspace& workspace, int direction);
void step_rate(Workspace& workspace, int direction);
void step_overlay(Workspace& workspace);
void swap_sides(Workspace& workspace);
/// Between `when` and decoding at each sample.
void toggle_decode(Workspace& workspace, Decode when);

void show_texels(Workspace& workspace, double pixels_per_texel);
void jump_to_worst(Workspace& workspace);

/// To the next of a cube map's faces or an array's layers, and from the last to the first.
void step_face(Workspace& workspace);
void step_layer(Workspace& workspace);
void toggle_alpha_test(Workspace& workspace);

void reload(Workspace& workspace);
void ask_where_to_save(Workspace& workspace);
void ask_where_to_export(Workspace& workspace);
void ask_where_to_save_chart(Workspace& workspace);
void copy_command(Workspace& workspace);
void cancel_or_dismiss(Workspace& workspace);

/// Starts again whatever failed or was cancelled on a side or in a live scene.
void retry(Workspace& workspace);
/// Turning tiling on also brings a seam into view.
void toggle_tiling(Workspace& workspace);
void toggle_demo(Workspace& workspace);

void type_budget(Workspace& workspace);
void find_best(Workspace& workspace);
void show_best(Workspace& workspace);
void measure_again(Workspace& workspace);

/// Whether the format has a choice between decoding at each sample and on load.
[[nodiscard]] bool is_decoded_in_shader(const Spec& spec);

/// The titles of the maps that can lie over the sides on screen.
[[nodiscard]] std::vector<std::string> overlay_titles(const Workspace& workspace);

void show_scene(State& state, std::string_view name);
/// Where the camera stands. The light and the chosen map stay.
void reset_view(Camera& camera);

}  // namespace wavetex::app
