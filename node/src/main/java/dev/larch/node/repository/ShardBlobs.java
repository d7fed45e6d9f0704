package dev.larch.node.repository;

import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.blobs.BlobStore;
import java.io.IOException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The files that a repository has of one shard, so that a snapshot copies only the others. A blob's key is the identity of
 * its file and a random tag. The tag keeps a key from being used twice; the blobs of release 0.1.0 have none.
 */
public final class ShardBlobs {
    private static final Pattern KEY =
            Pattern.compile("(?<blob>(?<identity>.+-[0-9a-f-]{36})(\\.[0-9a-f]{16})?)(\\.part\\d+)?");

    private final Map<String, Long> lengthByPart = new HashMap<>();
    private final Map<String, Set<String>> blobsByIdentity = new HashMap<>();

    /** The caller's snapshot has been {@linkplain Repository#admit admitted}. */
    public ShardBlobs(Repository repository, ShardId shard) throws IOException {
        for (BlobStore.Listed listed : repository.store().list(Repository.BLOBS + StoredFile.folderOf(shard))) {
            Matcher key = KEY.matcher(listed.key().substring(Repository.BLOBS.length()));
            if (key.matches()) {
                lengthByPart.put(key.group(), listed.length());
                blobsByIdentity
                        .computeIfAbsent(key.group("identity"), _ -> new TreeSet<>())
                        .add(key.group("blob"));
            }
        }
    }

    /** Where the repository has the whole of an {@linkplain StoredFile#identify identified} file; null if nowhere. */
    public @Nullable StoredFile find(StoredFile identified) {
        return blobsByIdentity.getOrDefault(identified.blob(), Set.of()).stream()
                .map(identified::at)
                .filter(this::isWhole)
                .findFirst()
                .orElse(null);
    }

    /** A place for an identified file that the repository lacks. */
    public static StoredFile newPlace(StoredFile identified, RandomGenerator random) {
        return identified.at(identified.blob() + "." + HexFormat.of().toHexDigits(random.nextLong()));
    }

    private boolean isWhole(StoredFile file) {
        long stored = file.parts().stream()
                .mapToLong(part -> lengthByPart.getOrDefault(part, 0L))
                .sum();
        return stored == file.length();
    }
}
