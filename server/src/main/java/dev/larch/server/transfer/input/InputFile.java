package dev.larch.server.transfer.input;

import dev.larch.common.error.LarchException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** A file, plain or gzipped, that can be read as text several times. */
public final class InputFile {
    private static final int BUFFER_BYTES = 1 << 16;

    private final Path path;
    private final Charset charset;
    private long bytesRead;

    /** Without a charset, one is found from the content; a guess is told to {@code notices}. */
    public InputFile(Path path, @Nullable Charset charset, Consumer<String> notices) throws IOException {
        if (!Files.isRegularFile(path)) {
            throw LarchException.illegalArgument("there is no file " + path);
        }
        this.path = path;
        this.charset = Encodings.detect(this, charset, notices);
    }

    InputStream openBytes() throws IOException {
        bytesRead = 0;
        InputStream counted = new FilterInputStream(Files.newInputStream(path)) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = super.read(buffer, offset, length);
                bytesRead += Math.max(0, count);
                return count;
            }
        };
        InputStream bytes = new BufferedInputStream(counted, BUFFER_BYTES);
        bytes.mark(2);
        boolean gzipped = (bytes.read() | bytes.read() << Byte.SIZE) == GZIPInputStream.GZIP_MAGIC;
        bytes.reset();
        return gzipped ? new GZIPInputStream(bytes, BUFFER_BYTES) : bytes;
    }

    /** The text, without a byte order mark. */
    BufferedReader openText() throws IOException {
        BufferedReader text = new BufferedReader(new InputStreamReader(openBytes(), charset), BUFFER_BYTES);
        text.mark(1);
        if (text.read() != '\uFEFF') {
            text.reset();
        }
        return text;
    }

    /** How much of the file the latest reader has taken, from 0 to 1. */
    public double fractionRead() {
        return Math.min(1, (double) bytesRead / Math.max(1, path.toFile().length()));
    }

    /** Whether the content, or else the name, says that it is JSON. */
    public boolean holdsJson() throws IOException {
        String name = path.getFileName().toString().toLowerCase(Locale.ROOT);
        if (name.matches(".*\\.(csv|tsv|tab)(\\.gz)?")) {
            return false;
        }
        try (BufferedReader text = openText()) {
            int first = text.read();
            while (Character.isWhitespace(first)) {
                first = text.read();
            }
            return first == '{' || first == '[' || name.matches(".*\\.(nd)?jsonl?(\\.gz)?");
        }
    }
}
