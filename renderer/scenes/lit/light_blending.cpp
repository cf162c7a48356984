#include "renderer/scenes/lit/light_blending.hpp"

namespace wavetex {

LightBlending::LightBlending(const gl::RenderTarget& target) : target_(target) {
  glEnable(GL_BLEND);
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
  glDepthMask(GL_FALSE);
  if (target.colour().format() != GL_RGBA8) return;

  framebuffer_ = gl::Object(gl::ObjectKind::framebuffer);
  glGenTextures(1, &view_);
  glTextureView(view_, GL_TEXTURE_2D, target.colour().id(), GL_SRGB8_ALPHA8, 0, 1, 0, 1);
  GLint depth = 0;
  glGetNamedFramebufferAttachmentParameteriv(target.id(), GL_DEPTH_ATTACHMENT,
                                             GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, &depth);
  glNamedFramebufferTexture(framebuffer_.id(), GL_COLOR_ATTACHMENT0, view_, 0);
  glNamedFramebufferTexture(framebuffer_.id(), GL_DEPTH_ATTACHMENT, static_cast<GLuint>(depth), 0);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_.id());
  glEnable(GL_FRAMEBUFFER_SRGB);
}

LightBlending::~LightBlending() {
  glDisable(GL_FRAMEBUFFER_SRGB);
  glDepthMask(GL_TRUE);
  glDisable(GL_BLEND);
  target_.bind();
  glDeleteTextures(1, &view_);
}

}  // namespace wavetex
