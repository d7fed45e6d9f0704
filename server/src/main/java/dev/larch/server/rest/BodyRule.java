package dev.larch.server.rest;

/** Whether an endpoint takes a body. */
public enum BodyRule {
    NONE,
    OPTIONAL,
    REQUIRED,
    /** A required body of JSON values, one to a line. */
    LINES
}
