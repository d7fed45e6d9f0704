package dev.larch.script;

/**
 * Marks a public class, made for scripts, all of whose public instance methods scripts may call. A getter such as
 * {@code getTerm()} or {@code isKeyword()} is also the property {@code term} or {@code keyword}.
 */
public interface ScriptApi {}
