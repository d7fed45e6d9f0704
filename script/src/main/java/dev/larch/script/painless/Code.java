package dev.larch.script.painless;

import org.jspecify.annotations.Nullable;

/** A compiled expression. */
@FunctionalInterface
interface Code {
    @Nullable
    Object evaluate(Frame frame);

    static @Nullable Object[] evaluateAll(Code[] codes, Frame frame) {
        @Nullable Object[] values = new Object[codes.length];
        for (int index = 0; index < codes.length; index++) {
            values[index] = codes[index].evaluate(frame);
        }
        return values;
    }
}
