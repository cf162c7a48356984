#include "app/viewer/jobs/document.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <system_error>
#include <utility>

#include "app/viewer/state/side_formats.hpp"
#include "assets/asset.hpp"
#include "assets/map_choice.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/hdr.hpp"

namespace wavetex::app {
namespace {

namespace fs = std::filesystem;

Subject subject_for(const Opening& opening, std::optional<Asset> material) {
  Subject subject =
      material ? load_subject(std::move(*material), opening.overrides)
               : load_cast(opening.cast, opening.files, opening.load, opening.overrides, opening.embedded);
  return opening.source.empty() ? subject
                                : with_source(std::move(subject),
                                              *load_subject(opening.source, {}, opening.overrides).images[0]);
}

/// A panorama that cannot be read is a warning, and the subject opens under the generated sky.
void add_environment(Subject& subject, Opening& opening) {
  if (!opening.environment || opening.environment->empty()) return;
  try {
    const auto source = load_subject(*opening.environment).images[0];
    subject.environment = std::make_shared<const HdrImage>(
        source->hdr_levels.empty() ? linear_halves(source->image, source->colour_space)
                                   : source->hdr_levels[0]);
  } catch (const Error& error) {
    subject.warnings.emplace_back(error.what());
    opening.environment->clear();
  }
}

bool is_same_map(const SourceImage& a, const SourceImage& b) {
  return a.name == b.name && !a.stored && !b.stored && a.description == b.description &&
         a.colour_space == b.colour_space && a.role_source == b.role_source &&
         a.alpha_is_guessed == b.alpha_is_guessed && a.image == b.image && a.deep_levels == b.deep_levels &&
         a.hdr_levels == b.hdr_levels && a.foreign_profile == b.foreign_profile;
}

/// The sides know a map by its address, and do not encode again one that they know.
void share_unchanged_maps(Subject& subject, const Subject& old) {
  for (auto& image : subject.images) {
    const auto same =
        std::ranges::find_if(old.images, [&](const auto& other) { return is_same_map(*image, *other); });
    if (same != old.images.end()) image = *same;
  }
}

void show_map_alone(State& state, const Subject& subject, const std::string& name) {
  try {
    state.camera.image = find_map(subject, name);
    state.camera.image_alone = true;
  } catch (const Error& error) {
    state.notices.error(error.what());
  }
}

/// Whether another kind of scene would make another subject of the same files.
bool depends_on_cast(const Opening& opened, const Subject& subject, Cast cast) {
  return opened.files.empty() || subject.faces == cube_faces || cast == Cast::pictures ||
         opened.cast == Cast::pictures;
}

/// A model loads without a texture or a library that is half saved, and only warns of it.
void refuse_new_damage(const Subject& old, const Subject& reloaded) {
  for (const std::string& warning : reloaded.warnings) {
    if (std::ranges::find(old.warnings, warning) == old.warnings.end())
      fail(ErrorKind::io, "{}; F5 loads it as it is", warning);
  }
}

}  // namespace

void open_files(State& state, std::vector<fs::path> files) {
  std::error_code ignored;
  if (find_scene(state.scene).kind == SceneKind::streaming &&
      (files.size() > 1 || fs::is_directory(files[0], ignored))) {
    state.streaming.inputs = std::move(files);
  } else {
    state.opening = Opening{std::move(files)};
  }
}

bool Document::update(State& state) {
  const Cast cast = find_scene(state.scene).cast;
  if (!state.opening && !worker_.busy() && subject_ && asked_.cast != cast &&
      !(is_folder_ && opened_.files.size() == 1) && depends_on_cast(opened_, *subject_, cast)) {
    state.opening = opened_;
    state.opening->keep_sides = state.opening->keep_scene = true;
  }
  if (state.opening) {
    state.opening->cast = cast;
    if (!state.opening->environment) state.opening->environment = opened_.environment;
    try {
      asked_ = paired(*state.opening);
      // Keys may come faster than the job lists a folder.
      const auto listed =
          asked_.files.empty() ? listing_.paths.end() : std::ranges::find(listing_.paths, asked_.files[0]);
      if (listed == listing_.paths.end()) {
        listing_ = {};
      } else {
        listing_.position = static_cast<int>(listed - listing_.paths.begin());
      }
      load(asked_, false);
    } catch (const std::runtime_error& error) {
      state.notices.error(error.what());
    }
    state.opening.reset();
    return true;
  }
  if (worker_.busy()) return worker_.poll(state);
  if (!subject_) {
    load({}, false);  // The first file failed, and something must be shown.
    return true;
  }
  constexpr double seconds_between_looks = 0.25;
  if (since_watched_.seconds() < seconds_between_looks) return false;
  since_watched_.lap();
  if (!watch_.take_changes()) return false;
  load(opened_, true);
  return true;
}

void Document::load(Opening asked, bool is_reload) {
  worker_.start("Opening", [this, asked = std::move(asked), old = subject_, is_reload,
                            known = is_reload ? watch_ : FileWatch()](const Worker::Link& link) {
    const fs::file_time_type read_at = fs::file_time_type::clock::now();
    Opening opening = asked;
    std::optional<Asset> material = enter_folder(opening);
    if (opening.cast == Cast::pictures && opening.files.size() > 1) material.reset();
    const bool is_folder = material.has_value();
    link.deliver([this, opening, listing = Listing(opening)](State& state) {
      const bool was_list = opened_.files.size() > 1;
      if (listing.paths != listing_.paths)
        state.file_list =
            (listing.opened_together && opening.cast != Cast::pictures) || (state.file_list && !was_list);
      asked_ = opening;
      listing_ = listing;
    });
    FileWatch watch = known;
    for (const fs::path& file : {opening.files.empty() ? fs::path() : opening.files[0], opening.source,
                                 opening.environment.value_or(fs::path())}) {
      if (!file.empty()) watch.add(file);
    }
    const auto subject = std::make_shared<Subject>(subject_for(opening, std::move(material)));
    add_environment(*subject, opening);
    if (has_maps(*subject) && !opening.files.empty()) {
      for (const fs::path& file : files_beside_model(opening.files[0], *subject)) watch.add(file, read_at);
    }
    link.deliver([this, watch](State&) { watch_ = watch; });
    if (is_reload) refuse_new_damage(*old, *subject);
    if (old && has_maps(*subject)) share_unchanged_maps(*subject, *old);
    const std::vector<HdrImage>& light = subject->images[0]->hdr_levels;
    constexpr std::size_t most_marks = 2000;
    const auto marks = light.empty() || subject->images.size() > 1 ? std::vector<NonFiniteTexel>()
                                                                   : non_finite_texels(light[0], most_marks);
    link.deliver([=, this](State& state) {
      is_folder_ = is_folder;
      non_finite_ = marks;
      adopt(state, subject, opening, is_reload);
    });
  });
}

void Document::adopt(State& state, std::shared_ptr<const Subject> subject, const Opening& opening,
                     bool is_reload) {
  constexpr std::size_t most_recent_files = 10;
  if (subject_ && !opening.files.empty()) state.notices.clear();
  const bool is_new = !subject_ || subject_->name != subject->name;
  if (subject_) follow_maps(state, *subject_, *subject);
  subject_ = std::move(subject);
  opened_ = opening;
  opened_.map.clear();
  for (const std::string& warning : subject_->warnings) state.notices.warn(warning, &worker_);
  if (!opening.map.empty()) show_map_alone(state, *subject_, opening.map);
  state.camera.image = chosen_image(state, *subject_);
  state.mip = std::min(state.mip, full_level_count(subject_->images[state.camera.image]->image.size()) - 1);
  if (!has_maps(*subject_)) {
    state.edits_one_map = state.camera.image_alone = false;
    for (SideSettings& side : state.sides) side.packing.reset();
    if (state.drawer == Drawer::maps) state.drawer = Drawer::closed;
  }
  suit_sides_to_range(state, *subject_, opening.asked_sides);
  if (is_reload || opening.files.empty()) return;

  std::erase(state.recent_files, opening.files[0]);
  state.recent_files.insert(state.recent_files.begin(), opening.files[0]);
  state.recent_files.resize(std::min(state.recent_files.size(), most_recent_files));
  const bool is_cube = subject_->faces == cube_faces;
  const bool suits_corridor = opening.cast == Cast::pictures && has_maps(*subject_);
  if (!opening.keep_scene && !suits_corridor &&
      (has_maps(*subject_) || is_cube || !state.is_scene_chosen || state.is_live() ||
       find_scene(state.scene).cast == Cast::cube))
    state.scene = has_maps(*subject_) ? "model" : is_cube ? "sky" : "flat";
  if (!opening.keep_sides && has_stored(*subject_)) {
    state.sides[0].as_stored = true;
    state.sides[0].packing.reset();
    if (std::ranges::any_of(subject_->images, &SourceImage::has_original)) state.sides[1] = {};
  }
  if (is_new && !opening.keep_scene && has_maps(*subject_) && subject_->images.size() > 1 &&
      state.drawer == Drawer::closed)
    state.drawer = Drawer::maps;
}

void Document::step(State& state, int direction) const {
  if (!listing_.paths.empty())
    return go_to(state, modulo(listing_.position + direction, static_cast<int>(listing_.paths.size())));
  if (!asked_.files.empty()) return;
  state.opening = Opening{.overrides = {.colour_space = opened_.overrides.colour_space}};
  state.opening->embedded =
      modulo(static_cast<int>(asked_.embedded) + direction, static_cast<int>(embedded_material) + 1);
}

void Document::go_to(State& state, int index) const {
  state.opening = listing_.opening_at(index);
  state.opening->overrides.colour_space = opened_.overrides.colour_space;
  state.opening->overrides.to_srgb = opened_.overrides.to_srgb;
}

}  // namespace wavetex::app
