package dev.larch.server.dialect.step;

import dev.larch.common.json.JsonObject;

/** The two lines of one search in a multi-search. */
public record SearchLines(JsonObject header, JsonObject body) {}
