#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/viewer/state/state.hpp"

// Which format each image has on a side, and how the controls change that. They act on the side as a whole,
// or on the chosen map while `State::edits_one_map` is set.

namespace wavetex::app {

/// One for each of a subject's images. Absent for a file's own blocks.
using MapFormats = std::vector<std::optional<MapFormat>>;

[[nodiscard]] MapFormats formats_of(const SideSettings& side, const Subject& subject);
[[nodiscard]] bool is_uniform(const MapFormats& formats);
/// Whether any image came with blocks of its own.
[[nodiscard]] bool has_stored(const Subject& subject);
/// Whether it is a material or a model.
[[nodiscard]] inline bool has_maps(const Subject& subject) { return !subject.materials.empty(); }
/// The chosen image, or the last if the subject has fewer.
[[nodiscard]] int chosen_image(const State& state, const Subject& subject);

[[nodiscard]] const Spec& edited_spec(const State& state, int side);
/// The file's own texture, if that is what the controls are on; else null.
[[nodiscard]] const Texture* edited_file(const State& state, int side, const Subject* subject);
/// Whether the controls are on the side's target, and not on a format.
[[nodiscard]] bool edits_packing(const State& state, int side);
void pack_side(State& state, int side, const PackSetting& packing);
/// Another format. For the whole side, this also drops the maps' own.
void choose_format(State& state, int side, const Spec& spec);
/// Another setting of the format that is there.
void tune_format(State& state, int side, const Spec& spec);
/// With none, the map goes back to the side's format.
void set_map_format(SideSettings& side, int image, const std::optional<MapFormat>& format);

/// A spec's text, without what every side's has.
[[nodiscard]] std::string short_text(const Spec& spec);
[[nodiscard]] std::string without_shared_mips(const std::string& text);
/// False for a format of 8 bits and an HDR source. That may be null.
[[nodiscard]] bool can_show(const Spec& spec, const SourceImage* source);
/// Gives the sides HDR formats for an HDR picture, but for the first `asked_sides`, and their own back after
/// it.
void suit_sides_to_range(State& state, const Subject& subject, int asked_sides);

/// Carries the chosen map and the maps' own formats over to the maps of the same names.
void follow_maps(State& state, const Subject& old, const Subject& now);

}  // namespace wavetex::app
