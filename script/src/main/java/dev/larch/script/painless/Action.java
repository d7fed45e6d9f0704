package dev.larch.script.painless;

/** A compiled statement. */
@FunctionalInterface
interface Action {
    /** How a statement ended. */
    enum Flow {
        NEXT,
        BREAK,
        CONTINUE,
        RETURN
    }

    Flow execute(Frame frame);
}
