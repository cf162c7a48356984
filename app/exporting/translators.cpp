#include "app/exporting/translators.hpp"

#include "codecs/core/fail.hpp"

#ifndef WAVETEX_TRANSLATORS

namespace wavetex::app {

std::string translate_fragment_shader(const std::string& /*glsl*/, ShaderLanguage language) {
  fail(ErrorKind::unsupported,
       "this wavetex was built without glslang and SPIRV-Cross, so it cannot write {}",
       language_names[static_cast<int>(language)]);
}

}  // namespace wavetex::app

#else

#include <glslang/Include/glslang_c_interface.h>
#include <glslang/Public/resource_limits_c.h>
#include <spirv_cross/spirv_cross_c.h>

#include <cstdint>
#include <memory>
#include <type_traits>
#include <vector>

#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

std::vector<std::uint32_t> spirv_of(const std::string& glsl) {
  [[maybe_unused]] static const int started = glslang_initialize_process();
  constexpr int rules = GLSLANG_MSG_SPV_RULES_BIT | GLSLANG_MSG_VULKAN_RULES_BIT;
  glslang_input_t input{};
  input.language = GLSLANG_SOURCE_GLSL;
  input.stage = GLSLANG_STAGE_FRAGMENT;
  input.client = GLSLANG_CLIENT_VULKAN;
  input.client_version = GLSLANG_TARGET_VULKAN_1_0;
  input.target_language = GLSLANG_TARGET_SPV;
  input.target_language_version = GLSLANG_TARGET_SPV_1_0;
  input.code = glsl.c_str();
  input.default_version = 450;
  input.default_profile = GLSLANG_NO_PROFILE;
  input.resource = glslang_default_resource();
  const std::unique_ptr<glslang_shader_t, decltype(&glslang_shader_delete)> shader(
      glslang_shader_create(&input), glslang_shader_delete);
  if (glslang_shader_preprocess(shader.get(), &input) == 0 || glslang_shader_parse(shader.get(), &input) == 0)
    fail(ErrorKind::unsupported, "glslang rejects the sampler: {}",
         printable(glslang_shader_get_info_log(shader.get())));
  const std::unique_ptr<glslang_program_t, decltype(&glslang_program_delete)> program(
      glslang_program_create(), glslang_program_delete);
  glslang_program_add_shader(program.get(), shader.get());
  if (glslang_program_link(program.get(), rules) == 0)
    fail(ErrorKind::unsupported, "glslang cannot link the sampler: {}",
         printable(glslang_program_get_info_log(program.get())));
  glslang_program_SPIRV_generate(program.get(), GLSLANG_STAGE_FRAGMENT);
  const std::uint32_t* words = glslang_program_SPIRV_get_ptr(program.get());
  return {words, words + glslang_program_SPIRV_get_size(program.get())};
}

}  // namespace

std::string translate_fragment_shader(const std::string& glsl, ShaderLanguage language) {
  const std::vector<std::uint32_t> spirv = spirv_of(glsl);
  spvc_context context = nullptr;
  if (spvc_context_create(&context) != SPVC_SUCCESS) fail(ErrorKind::too_large, "SPIRV-Cross has no memory");
  const std::unique_ptr<std::remove_pointer_t<spvc_context>, decltype(&spvc_context_destroy)> owner(
      context, spvc_context_destroy);
  const auto must = [context](spvc_result result) {
    if (result != SPVC_SUCCESS)
      fail(ErrorKind::unsupported, "SPIRV-Cross rejects the sampler: {}",
           printable(spvc_context_get_last_error_string(context)));
  };
  const bool is_hlsl = language == ShaderLanguage::hlsl;
  spvc_parsed_ir parsed = nullptr;
  spvc_compiler compiler = nullptr;
  spvc_compiler_options options = nullptr;
  must(spvc_context_parse_spirv(context, spirv.data(), spirv.size(), &parsed));
  must(spvc_context_create_compiler(context, is_hlsl ? SPVC_BACKEND_HLSL : SPVC_BACKEND_GLSL, parsed,
                                    SPVC_CAPTURE_MODE_TAKE_OWNERSHIP, &compiler));
  must(spvc_compiler_create_compiler_options(compiler, &options));
  if (is_hlsl) {
    must(spvc_compiler_options_set_uint(options, SPVC_COMPILER_OPTION_HLSL_SHADER_MODEL, 50));
    must(spvc_compiler_hlsl_set_resource_binding_flags(compiler, SPVC_HLSL_BINDING_AUTO_ALL));
  } else {
    must(spvc_compiler_options_set_uint(options, SPVC_COMPILER_OPTION_GLSL_VERSION, 300));
    must(spvc_compiler_options_set_bool(options, SPVC_COMPILER_OPTION_GLSL_ES, SPVC_TRUE));
    // Every declaration then says highp, whatever the default of the shader that it ends up in.
    must(spvc_compiler_options_set_bool(options, SPVC_COMPILER_OPTION_GLSL_ES_DEFAULT_FLOAT_PRECISION_HIGHP,
                                        SPVC_FALSE));
    must(spvc_compiler_options_set_bool(options, SPVC_COMPILER_OPTION_GLSL_ES_DEFAULT_INT_PRECISION_HIGHP,
                                        SPVC_FALSE));
  }
  must(spvc_compiler_install_compiler_options(compiler, options));
  const char* text = nullptr;
  must(spvc_compiler_compile(compiler, &text));
  return text;
}

}  // namespace wavetex::app

#endif
