package dev.larch.script;

/** What has a {@code value} that scripts read for every document, and so reach without reflection. */
public interface FirstValue extends ScriptApi {
    Object getValue();
}
