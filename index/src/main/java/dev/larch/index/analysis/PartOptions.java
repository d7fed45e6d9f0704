package dev.larch.index.analysis;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.TextFiles;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.util.List;
import org.apache.lucene.analysis.CharArraySet;
import org.jspecify.annotations.Nullable;

/**
 * The options of one analyzer, tokenizer or filter. As in Elasticsearch, options that it does not know are ignored.
 *
 * @param configFolder where files of words are looked up; null for a built-in part, which is used by name alone
 */
record PartOptions(
        String name,
        Settings values,
        Settings indexSettings,
        @Nullable Path configFolder) {
    static PartOptions none(String name) {
        return new PartOptions(name, Settings.EMPTY, Settings.EMPTY, null);
    }

    boolean isBuiltIn() {
        return configFolder == null;
    }

    boolean has(String key) {
        return values.has(key);
    }

    String text(String key, String fallback) {
        return values.get(key, fallback);
    }

    String required(String key) {
        String text = values.get(key);
        if (text == null) {
            throw invalid("needs the option [" + key + "]");
        }
        return text;
    }

    List<String> list(String key) {
        return values.list(key);
    }

    boolean bool(String key, boolean fallback) {
        return Setting.bool(key, fallback).get(values);
    }

    int integer(String key, int fallback, int minimum) {
        return integer(key, fallback, minimum, Integer.MAX_VALUE);
    }

    int integer(String key, int fallback, int minimum, int maximum) {
        return Setting.integer(key, fallback, minimum, maximum).get(values);
    }

    char character(String key, char fallback) {
        String text = text(key, String.valueOf(fallback));
        if (text.length() != 1) {
            throw invalid("needs a single character for [" + key + "], but got [" + text + "]");
        }
        return text.charAt(0);
    }

    int patternFlags() {
        return PatternFlags.parse(text("flags", ""));
    }

    /** The list under a key, or the lines of the file under {@code key_path}; null if there is neither. */
    @Nullable
    List<String> lines(String key) {
        return lines(key, key + "_path");
    }

    @Nullable
    List<String> lines(String key, String pathKey) {
        String path = values.get(pathKey);
        if (path == null) {
            return has(key) ? list(key) : null;
        }
        try {
            return TextFiles.read(file(path))
                    .replace("\uFEFF", "")
                    .lines()
                    .map(String::strip)
                    .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                    .toList();
        } catch (CharacterCodingException _) {
            throw LarchException.illegalArgument("Unsupported character encoding detected while reading " + pathKey
                    + ": " + path + " - files must be UTF-8 encoded");
        } catch (IOException _) {
            throw LarchException.illegalArgument(
                    "IOException while reading " + pathKey + ": " + path + " cannot be read from the config folder");
        }
    }

    List<String> requiredLines(String key) {
        List<String> lines = lines(key);
        if (lines == null) {
            throw invalid("requires either `" + key + "` or `" + key + "_path` to be configured");
        }
        return lines;
    }

    /** Resolves a path that a client gave, which must stay inside the config folder. */
    Path file(String path) {
        if (configFolder != null) {
            Path folder = configFolder.toAbsolutePath().normalize();
            Path file = folder.resolve(path).normalize();
            if (file.startsWith(folder)) {
                return file;
            }
        }
        throw invalid("cannot read [" + path + "], which is outside the config folder");
    }

    /** The {@code stopwords} option, in which a name such as {@code _english_} stands for a whole list. */
    CharArraySet stopWords(CharArraySet fallback) {
        return stopWords(fallback, bool("stopwords_case", false));
    }

    CharArraySet stopWords(CharArraySet fallback, boolean ignoreCase) {
        List<String> words = lines("stopwords");
        if (words == null) {
            return ignoreCase ? new CharArraySet(fallback, true) : fallback;
        }
        return StopWords.expand(words, ignoreCase);
    }

    LarchException invalid(String problem) {
        return LarchException.illegalArgument("[" + name + "] " + problem);
    }
}
