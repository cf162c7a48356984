#include "app/viewer/jobs/document.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <system_error>
#include <utility>

#include "assets/asset.hpp"
#include "assets/generated/textures.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/pictures.hpp"

namespace wavetex::app {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> openable_files(const fs::path& folder) {
  std::vector<fs::path> files = list_files(folder);
  std::erase_if(files, [](const fs::path& file) { return !is_openable(file); });
  return files;
}

/// Expands folders, and pairs a picture and a texture file that come together.
Opening resolved(Opening opening) {
  std::vector<fs::path> files;
  for (const fs::path& given : opening.files) {
    const fs::path path = fs::absolute(given).lexically_normal();
    const std::vector<fs::path> found = fs::is_directory(path) ? openable_files(path) : std::vector{path};
    if (found.empty()) fail(ErrorKind::io, "{}: the folder holds nothing to open", to_utf8(path));
    files.insert(files.end(), found.begin(), found.end());
  }
  if (files.size() == 2 && opening.files.size() == 2 && opening.source.empty()) {
    if (container_named(extension_of(files[1])) && has_picture_extension(files[0]))
      std::swap(files[0], files[1]);
    if (container_named(extension_of(files[0])) && has_picture_extension(files[1])) {
      opening.source = files[1];
      files.pop_back();
    }
  }
  opening.files = std::move(files);
  if (!opening.source.empty()) opening.source = fs::absolute(opening.source).lexically_normal();
  return opening;
}

Subject subject_for(const Opening& opening) {
  Subject subject = load_cast(opening.cast, opening.files, opening.load, opening.overrides, opening.embedded);
  return opening.source.empty() ? subject
                                : with_source(std::move(subject),
                                              *load_subject(opening.source, {}, opening.overrides).images[0]);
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
      fail(ErrorKind::io, "{}; F5 loads the model as it is", warning);
  }
}

}  // namespace

bool is_openable(const fs::path& path) {
  return has_picture_extension(path) || container_named(extension_of(path)) || is_model_file(path);
}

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
      depends_on_cast(opened_, *subject_, cast)) {
    state.opening = opened_;
    state.opening->keep_sides = state.opening->keep_scene = true;
  }
  if (state.opening) {
    state.opening->cast = cast;
    try {
      asked_ = resolved(*state.opening);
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

void Document::load(Opening opening, bool is_reload) {
  worker_.start("Opening", [this, opening = std::move(opening), old = is_reload ? subject_ : nullptr,
                            known = is_reload ? watch_ : FileWatch()](const Worker::Link& link) {
    FileWatch watch = known;
    if (!opening.files.empty()) watch.add(opening.files[0]);
    if (!opening.source.empty()) watch.add(opening.source);
    const fs::file_time_type read_at = fs::file_time_type::clock::now();
    const auto subject = std::make_shared<const Subject>(subject_for(opening));
    if (subject->model && !opening.files.empty()) {
      for (const fs::path& file : files_beside_model(opening.files[0], *subject)) watch.add(file, read_at);
    }
    link.deliver([this, watch](State&) { watch_ = watch; });
    if (old) refuse_new_damage(*old, *subject);
    link.deliver([=, this](State& state) { adopt(state, subject, opening, old != nullptr); });
  });
}

void Document::adopt(State& state, std::shared_ptr<const Subject> subject, const Opening& opening,
                     bool is_reload) {
  constexpr std::size_t most_recent_files = 10;
  if (subject_ && !opening.files.empty()) state.notices.clear();
  subject_ = std::move(subject);
  opened_ = opening;
  for (const std::string& warning : subject_->warnings) state.notices.warn(warning, &worker_);
  state.image = std::min(state.image, static_cast<int>(subject_->images.size()) - 1);
  state.mip = std::min(state.mip, full_level_count(subject_->images[0]->image.size()) - 1);
  if (is_reload || opening.files.empty()) return;

  std::erase(state.recent_files, opening.files[0]);
  state.recent_files.insert(state.recent_files.begin(), opening.files[0]);
  state.recent_files.resize(std::min(state.recent_files.size(), most_recent_files));
  const bool is_cube = subject_->faces == cube_faces;
  if (!opening.keep_scene &&
      (subject_->model || is_cube || state.is_live() || find_scene(state.scene).cast == Cast::cube))
    state.scene = subject_->model ? "model" : is_cube ? "sky" : "tunnel";
  if (!opening.keep_sides && subject_->images[0]->stored) {
    state.sides[0].as_stored = true;
    if (subject_->images[0]->has_original) state.sides[1] = {};
  }
}

void Document::step(State& state, int direction) const {
  Opening next{
      .overrides = {.colour_space = opened_.overrides.colour_space, .to_srgb = opened_.overrides.to_srgb}};
  if (asked_.files.empty()) {
    next.embedded = modulo(static_cast<int>(asked_.embedded) + direction,
                           static_cast<int>(assets::default_textures.size()));
  } else if (asked_.files.size() > 1) {
    next.files = asked_.files;
    std::rotate(next.files.begin(), direction > 0 ? next.files.begin() + 1 : next.files.end() - 1,
                next.files.end());
  } else {
    const std::vector<fs::path> files = openable_files(asked_.files[0].parent_path());
    if (files.empty()) return;
    const auto here =
        static_cast<int>(std::find(files.begin(), files.end(), asked_.files[0]) - files.begin());
    next.files = {files[modulo(here + direction, static_cast<int>(files.size()))]};
  }
  state.opening = next;
}

}  // namespace wavetex::app
