package dev.larch.node.simulation.world;

import dev.larch.node.events.ClusterEvents;
import dev.larch.node.simulation.time.Timeline;
import dev.larch.node.simulation.time.Trace;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/**
 * The log backend of a JVM that simulates. It puts what the nodes log into the trace, and looks at each failure that
 * they log for a {@linkplain Defects defect}. Outside a simulation it prints warnings.
 */
public final class NodeLogs implements SLF4JServiceProvider {
    private static volatile World listener;

    /** Sends the logs to the world's trace, or with null to none. The first call must come before anything has logged. */
    public static void sendTo(World world) {
        System.setProperty(LoggerFactory.PROVIDER_PROPERTY_KEY, NodeLogs.class.getName());
        if (!(LoggerFactory.getLogger(NodeLogs.class) instanceof Recorder)) {
            throw new IllegalStateException("the simulation needs -Dslf4j.provider=" + NodeLogs.class.getName());
        }
        listener = world;
    }

    private static final class Recorder extends LegacyAbstractLogger {
        private final boolean logsStateChanges;

        Recorder(String name) {
            logsStateChanges = name.startsWith(ClusterEvents.class.getPackageName());
        }

        @Override
        protected void handleNormalizedLoggingCall(
                Level level, Marker marker, String pattern, Object[] arguments, Throwable failure) {
            World current = listener;
            if (current == null) {
                if (level.toInt() >= Level.WARN.toInt()) {
                    System.err.println(line(level, pattern, arguments, failure));
                }
                return;
            }
            Timeline timeline = current.timeline();
            Defects.check(timeline, failure);
            boolean isRoutine = level == Level.DEBUG
                    || (logsStateChanges && !current.states().isFirstToApply());
            if (!isRoutine || timeline.trace().shows(Trace.Detail.CALLS)) {
                String process = timeline.runningProcess();
                timeline.trace().note(() -> process + " " + line(level, pattern, arguments, failure));
            }
        }

        private static String line(Level level, String pattern, Object[] arguments, Throwable failure) {
            StringBuilder line = new StringBuilder(level + " " + MessageFormatter.basicArrayFormat(pattern, arguments));
            for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                line.append(" <- ").append(cause);
            }
            return line.toString();
        }

        @Override
        protected String getFullyQualifiedCallerName() {
            return null;
        }

        @Override
        public boolean isTraceEnabled() {
            return false;
        }

        @Override
        public boolean isDebugEnabled() {
            return true;
        }

        @Override
        public boolean isInfoEnabled() {
            return true;
        }

        @Override
        public boolean isWarnEnabled() {
            return true;
        }

        @Override
        public boolean isErrorEnabled() {
            return true;
        }
    }

    @Override
    public ILoggerFactory getLoggerFactory() {
        return Recorder::new;
    }

    @Override
    public IMarkerFactory getMarkerFactory() {
        return new BasicMarkerFactory();
    }

    @Override
    public MDCAdapter getMDCAdapter() {
        return new NOPMDCAdapter();
    }

    @Override
    public String getRequestedApiVersion() {
        return "2.0.99";
    }

    @Override
    public void initialize() {}
}
