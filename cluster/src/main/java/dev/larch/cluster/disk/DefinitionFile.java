package dev.larch.cluster.disk;

import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.StateFormat;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The copy of an index's definition that lies beside its shards, so that they can be imported without the state. */
public final class DefinitionFile {
    private static final String NAME = "definition";
    private static final int FORMAT = 1;

    private DefinitionFile() {}

    public static Path in(Path indexFolder) {
        return indexFolder.resolve(NAME);
    }

    public static byte[] encode(IndexMetadata index) {
        byte[] json = JsonText.bytes(StateFormat.write(index).with("name", index.name()));
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES + json.length + Integer.BYTES);
        bytes.putInt(FORMAT).put(json);
        return bytes.putInt(checksum(bytes.array())).array();
    }

    /** Returns null if the file is missing or damaged. */
    public static @Nullable IndexMetadata read(Path indexFolder) {
        byte[] content = content(indexFolder);
        int end = content.length - Integer.BYTES;
        ByteBuffer bytes = ByteBuffer.wrap(content);
        if (end < Integer.BYTES || bytes.getInt(end) != checksum(content) || bytes.getInt() != FORMAT) {
            return null;
        }
        JsonObject json = JsonText.parseObject(Arrays.copyOfRange(content, Integer.BYTES, end));
        return StateFormat.readIndex(json.fields(NAME).requiredString("name"), json);
    }

    /** The bytes of the file; none if it cannot be read. */
    public static byte[] content(Path indexFolder) {
        try {
            return Files.readAllBytes(in(indexFolder));
        } catch (IOException _) {
            return new byte[0];
        }
    }

    private static int checksum(byte[] content) {
        CRC32C checksum = new CRC32C();
        checksum.update(content, 0, content.length - Integer.BYTES);
        return (int) checksum.getValue();
    }
}
