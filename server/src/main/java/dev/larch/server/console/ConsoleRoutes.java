package dev.larch.server.console;

import dev.larch.common.error.ErrorCode;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Serves the console's files. The console itself works through the REST API, with the rights of whoever is logged in. */
public final class ConsoleRoutes {
    private static final Parameter<String> FILE = Parameter.text("file", "index.html");

    /** Nothing is fetched from elsewhere, no markup made from text can run, and no other site can frame the page. */
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
                    + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private ConsoleRoutes() {}

    public static void register(Routes routes) {
        routes.endpoint(Operation.CONSOLE, Right.ANY, request -> file(request.get(FILE)))
                .get("/_console", "/_console/{file}");
    }

    private static Reply file(String name) {
        try (InputStream in =
                name.matches("[a-z]+\\.(html|css|js|svg)") ? ConsoleRoutes.class.getResourceAsStream(name) : null) {
            if (in == null) {
                throw ErrorCode.RESOURCE_NOT_FOUND.error("the console has no file [" + name + "]");
            }
            return Reply.bytes(contentType(name), in.readAllBytes())
                    .header("Content-Security-Policy", POLICY)
                    .header("X-Content-Type-Options", "nosniff")
                    .header("Cache-Control", "no-cache");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static String contentType(String name) {
        String extension = name.substring(name.indexOf('.') + 1);
        return switch (extension) {
            case "js" -> "text/javascript; charset=UTF-8";
            case "svg" -> "image/svg+xml";
            default -> "text/" + extension + "; charset=UTF-8";
        };
    }
}
