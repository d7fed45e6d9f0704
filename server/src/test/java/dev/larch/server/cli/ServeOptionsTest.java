package dev.larch.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class ServeOptionsTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "--port|9201",
                "--data|/var/my data|--port|0|--config|etc/larch.yml",
                "--data|import",
                "-E|a=b=c|-E|empty=|-E|list=x,y|-E|a=again",
                "-E|reindex.remote.whitelist=127.0.0.1:*|--port|007"
            })
    void plainOptionsMeanWhatPicocliReads(String line) {
        List<String> arguments = split(line);
        ServeCommand command = new ServeCommand();
        new CommandLine(command).parseArgs(arguments.toArray(String[]::new));
        assertThat(ServeOptions.ofPlain(arguments)).usingRecursiveComparison().isEqualTo(command.options());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--help",
                "--port",
                "--port=9201",
                "--port|x",
                "--port|99999999999",
                "--port|1|--port|2",
                "--data|--port",
                "-E|novalue",
                "-E|a=\"b\"",
                "-Ea=b",
                "cluster|3",
                "user|list",
                "--port|9201|export|logs"
            })
    void anythingElseIsLeftToPicocli(String line) {
        assertThat(ServeOptions.ofPlain(split(line))).isNull();
    }

    private static List<String> split(String line) {
        return line.isEmpty() ? List.of() : List.of(line.split("\\|"));
    }
}
