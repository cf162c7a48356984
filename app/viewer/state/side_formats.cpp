#include "app/viewer/state/side_formats.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "assets/hdr_source.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/hdr_range.hpp"

namespace wavetex::app {

namespace {

bool is_planned(const SideSettings& side, int image) {
  return side.packing && side.plan && image < std::ssize(side.plan->curves);
}

}  // namespace

MapFormats formats_of(const SideSettings& side, const Subject& subject) {
  const bool as_stored = side.as_stored && has_stored(subject);
  MapFormats formats(subject.images.size());
  for (int i = 0; i < std::ssize(formats); ++i) {
    if (const auto own = side.maps.find(i); own != side.maps.end() && has_maps(subject)) {
      formats[i] = own->second;
    } else if (is_planned(side, i)) {
      formats[i] = side.plan->format_of(i);
    } else if (!as_stored || !subject.images[i]->stored) {
      formats[i] = MapFormat{as_stored ? Spec() : format_for_map(side.spec, *subject.images[i], subject)};
    }
  }
  return formats;
}

bool is_uniform(const MapFormats& formats) {
  return std::ranges::count(formats, formats[0]) == std::ssize(formats);
}

bool has_stored(const Subject& subject) {
  return std::ranges::any_of(subject.images, [](const auto& image) { return image->stored != nullptr; });
}

int chosen_image(const State& state, const Subject& subject) {
  return shown_image(state.camera, subject.images.size());
}

const Spec& edited_spec(const State& state, int side) {
  const SideSettings& settings = state.sides[side];
  const int image = state.camera.image;
  if (!state.edits_one_map) return settings.spec;
  if (const auto own = settings.maps.find(image); own != settings.maps.end()) return own->second.spec;
  return is_planned(settings, image) ? settings.plan->allocation.choices[image].spec : settings.spec;
}

bool edits_packing(const State& state, int side) { return state.sides[side].packing && !state.edits_one_map; }

void pack_side(State& state, int side, const PackSetting& packing) {
  state.sides[side].packing = packing;
  state.sides[side].as_stored = false;
}

const Texture* edited_file(const State& state, int side, const Subject* subject) {
  if (!subject || !state.sides[side].as_stored ||
      (state.edits_one_map && state.sides[side].maps.contains(state.camera.image)))
    return nullptr;
  const Texture* stored = subject->images[chosen_image(state, *subject)]->stored.get();
  for (std::size_t i = 0; !stored && !state.edits_one_map && i < subject->images.size(); ++i)
    stored = subject->images[i]->stored.get();
  return stored;
}

void choose_format(State& state, int side, const Spec& spec) {
  if (state.edits_one_map) return set_map_format(state.sides[side], state.camera.image, MapFormat{spec});
  state.sides[side] = {spec};
}

void tune_format(State& state, int side, const Spec& spec) {
  SideSettings& settings = state.sides[side];
  if (state.edits_one_map) return set_map_format(settings, state.camera.image, MapFormat{spec});
  settings.spec = spec;
  settings.as_stored = false;
}

void set_map_format(SideSettings& side, int image, const std::optional<MapFormat>& format) {
  if (format) {
    side.maps[image] = *format;
  } else {
    side.maps.erase(image);
  }
}

std::string short_text(const Spec& spec) {
  return spec == Spec() ? "original" : without_shared_mips(spec.text());
}

std::string without_shared_mips(const std::string& text) {
  return replace_all(replace_all(replace_all(text, ",mips=shared", ""), "mips=shared,", ""), ":mips=shared",
                     "");
}

bool can_show(const Spec& spec, const SourceImage* source) {
  return !source || source->hdr_levels.empty() || spec == Spec() || is_hdr(preferring_hdr(spec));
}

void suit_sides_to_range(State& state, const Subject& subject, int asked_sides) {
  const bool is_hdr_picture = has_hdr(subject) && !has_maps(subject);
  for (int i = 0; i < side_count; ++i) {
    Spec& spec = state.sides[i].spec;
    std::optional<Spec>& waiting = state.specs_for_8_bits[i];
    if (!is_hdr_picture && waiting) spec = *std::exchange(waiting, std::nullopt);
    if (is_hdr_picture && i >= asked_sides &&
        (!can_show(spec, subject.images[0].get()) || (spec == Spec() && i > 1 && !waiting)))
      waiting = std::exchange(spec, default_hdr_side_specs()[i]);
  }
}

void follow_maps(State& state, const Subject& old, const Subject& now) {
  const auto position_now = [&](int image) -> std::optional<int> {
    for (int i = 0; image < std::ssize(old.images) && i < std::ssize(now.images); ++i) {
      if (now.images[i]->name == old.images[image]->name) return i;
    }
    return std::nullopt;
  };
  // A cube map's faces all have one name.
  if (has_maps(old) || has_maps(now)) state.camera.image = position_now(state.camera.image).value_or(0);
  for (SideSettings& side : state.sides) {
    side.plan = nullptr;
    for (auto& [image, format] : std::exchange(side.maps, {})) {
      if (const std::optional<int> position = position_now(image)) side.maps[*position] = std::move(format);
    }
  }
}

}  // namespace wavetex::app
