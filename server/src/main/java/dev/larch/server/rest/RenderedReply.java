package dev.larch.server.rest;

import java.util.List;
import java.util.Map;

/** A reply as bytes, ready for the wire. The body is valid up to {@code length}. */
public record RenderedReply(int status, List<Map.Entry<String, String>> headers, byte[] body, int length) {}
