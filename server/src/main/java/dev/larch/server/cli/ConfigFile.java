package dev.larch.server.cli;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonString;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.TextFiles;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads settings from YAML, nested or with dotted keys. <code>${NAME}</code> and <code>${NAME:default}</code> come from the environment. */
final class ConfigFile {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)(?::([^}]*))?}");

    private ConfigFile() {}

    static Settings read(Path file, Map<String, String> environment) {
        try {
            String text = TextFiles.read(file);
            if (text.lines().map(String::strip).allMatch(line -> line.isEmpty() || line.startsWith("#"))) {
                return Settings.EMPTY;
            }
            Json yaml = ContentFormat.YAML.parse(text.getBytes(StandardCharsets.UTF_8));
            Map<String, Json> values =
                    new TreeMap<>(Settings.from(yaml.asObject("the file")).values());
            values.replaceAll((_, value) -> substitute(value, environment));
            return new Settings(values);
        } catch (NoSuchFileException _) {
            throw ErrorCode.SETTINGS.error("there is no config file " + file);
        } catch (CharacterCodingException _) {
            throw ErrorCode.SETTINGS.error("cannot read " + file + ": it is neither UTF-8 nor UTF-16");
        } catch (IOException | LarchException failure) {
            String reason = String.valueOf(failure.getMessage()).replaceAll("\\s+", " ");
            throw ErrorCode.SETTINGS.error("cannot read " + file + ": " + reason);
        }
    }

    private static Json substitute(Json value, Map<String, String> environment) {
        return switch (value) {
            case JsonArray(List<Json> elements) ->
                Json.of(elements.stream()
                        .map(element -> substitute(element, environment))
                        .toList());
            case JsonString(String text) ->
                Json.of(VARIABLE.matcher(text).replaceAll(match -> {
                    String found = environment.getOrDefault(match.group(1), match.group(2));
                    if (found == null) {
                        throw ErrorCode.SETTINGS.error("the environment variable " + match.group(1) + " is not set");
                    }
                    return Matcher.quoteReplacement(found);
                }));
            default -> value;
        };
    }
}
