package dev.larch.node.repository;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.store.IndexInput;

/**
 * A Lucene file in a repository.
 *
 * @param checksum the CRC-32 that the file's own footer holds
 * @param blob its path in the repository. It begins with the file's identity, so snapshots that have the same file
 *     can share one blob.
 */
public record StoredFile(String name, long length, long checksum, String blob, long partBytes) {
    /** Names come from a folder that other programs can write, and are used in paths. */
    private static final Pattern NAME = Pattern.compile("[\\w-][\\w.-]*");

    public StoredFile {
        if (!NAME.matcher(name).matches()
                || !Arrays.stream(blob.split("/", -1)).allMatch(NAME.asMatchPredicate())
                || length < 0
                || partBytes < 1) {
            throw ErrorCode.REPOSITORY.error("the snapshot lists a malformed file [" + name + "] at [" + blob + "]");
        }
    }

    /** Lucene's header holds a random id of the segment or commit. With the checksum it tells files of one name apart. */
    public static StoredFile identify(ShardId shard, String name, IndexInput input, long partBytes) throws IOException {
        byte[] header = CodecUtil.readIndexHeader(input);
        long checksum = CodecUtil.retrieveChecksum(input);
        long part = Math.min(partBytes, input.length());
        ByteBuffer identity = ByteBuffer.allocate(header.length + 3 * Long.BYTES)
                .put(header)
                .putLong(input.length())
                .putLong(checksum)
                .putLong(part);
        String blob = folderOf(shard) + name + "-" + UUID.nameUUIDFromBytes(identity.array());
        return new StoredFile(name, input.length(), checksum, blob, part);
    }

    static String folderOf(ShardId shard) {
        return shard.indexUuid() + "/" + shard.number() + "/";
    }

    StoredFile at(String otherBlob) {
        return new StoredFile(name, length, checksum, otherBlob, partBytes);
    }

    static StoredFile parse(Json json) {
        JsonFields fields = json.asObject("file").fields("file");
        return new StoredFile(
                fields.requiredString("name"),
                fields.longValue("length", -1),
                fields.longValue("checksum", 0),
                fields.requiredString("blob"),
                fields.longValue("part_bytes", 0));
    }

    JsonObject toJson() {
        return JsonObject.builder()
                .put("name", name)
                .put("length", length)
                .put("checksum", checksum)
                .put("blob", blob)
                .put("part_bytes", partBytes)
                .build();
    }

    /** The paths of the parts, in order. */
    List<String> parts() {
        return length <= partBytes
                ? List.of(blob)
                : LongStream.range(0, Math.ceilDiv(length, partBytes))
                        .mapToObj(part -> blob + ".part" + part)
                        .toList();
    }
}
