package dev.larch.script.mustache;

import dev.larch.common.error.LarchException;
import java.io.StringWriter;
import java.util.List;

/** Bounds the text that one rendering writes and the turns that its sections take. It is the outermost scope. */
final class RenderLimit {
    private long remaining;

    RenderLimit(long bytes) {
        this.remaining = bytes;
    }

    static RenderLimit in(List<Object> scopes) {
        return (RenderLimit) scopes.getFirst();
    }

    void spend(long bytes) {
        remaining -= bytes;
        if (remaining < 0) {
            throw LarchException.illegalArgument(
                    "the template writes more than [script.painless.max_allocation] allows");
        }
    }

    StringWriter newWriter() {
        return new StringWriter() {
            @Override
            public void write(String text) {
                spend(text.length());
                super.write(text);
            }

            @Override
            public void write(char[] text, int offset, int length) {
                spend(length);
                super.write(text, offset, length);
            }
        };
    }
}
