import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/**
 * ANTLR's Java runtime as a contestant: {@code Antlr LANGUAGE ARGUMENTS}, with the arguments of
 * {@code contestant/src/lib.rs}.
 *
 * <p>The memory is the growth of the live heap, which holds the trees and the prediction cache. It
 * leaves out garbage and the virtual machine, so the process needs a good deal more.
 */
public final class Antlr {
    private record Language<P extends Parser>(
            Function<CharStream, Lexer> lexer,
            Function<TokenStream, P> parser,
            Function<P, ParserRuleContext> start) {

        /** The tree, or null for a syntax error. */
        ParserRuleContext parse(String text, PredictionMode mode) {
            Lexer scanner = lexer.apply(CharStreams.fromString(text));
            scanner.removeErrorListeners();
            scanner.addErrorListener(GIVE_UP);
            P recogniser = parser.apply(new CommonTokenStream(scanner));
            recogniser.removeErrorListeners();
            recogniser.setErrorHandler(new BailErrorStrategy());
            recogniser.getInterpreter().setPredictionMode(mode);
            try {
                return start.apply(recogniser);
            } catch (ParseCancellationException refusal) {
                return null;
            }
        }

        /** SLL is the faster, but refuses some valid texts. Null if both refuse this one. */
        PredictionMode modeFor(String text) {
            return Stream.of(PredictionMode.SLL, PredictionMode.LL)
                    .filter(mode -> parse(text, mode) != null)
                    .findFirst()
                    .orElse(null);
        }
    }

    private record Job(String text, PredictionMode mode) {}

    private static final BaseErrorListener GIVE_UP = new BaseErrorListener() {
        @Override
        public void syntaxError(Recognizer<?, ?> recogniser, Object symbol, int line, int column,
                String message, RecognitionException cause) {
            throw new ParseCancellationException(message);
        }
    };

    public static void main(String[] arguments) throws Exception {
        Language<?> language = switch (arguments[0]) {
            case "sqlite" -> new Language<>(SQLiteLexer::new, SQLiteParser::new, SQLiteParser::parse);
            case "java" -> new Language<>(Java8Lexer::new, Java8Parser::new, Java8Parser::compilationUnit);
            case "verilog" -> new Language<>(VerilogLexer::new, VerilogParser::new, VerilogParser::source_text);
            default -> throw new IllegalArgumentException("no language " + arguments[0]);
        };
        List<Path> files;
        try (Stream<Path> entries = Files.list(Path.of(arguments[2]))) {
            files = entries.sorted().toList();
        }
        if (arguments[1].equals("time")) {
            time(language, files, Double.parseDouble(arguments[3]));
            return;
        }
        for (Path file : files) {
            if (language.modeFor(Files.readString(file)) != null) {
                System.out.println(file.getFileName());
            }
        }
    }

    private static void time(Language<?> language, List<Path> files, double seconds) throws Exception {
        List<String> texts = new ArrayList<>();
        for (Path file : files) {
            texts.add(Files.readString(file));
        }
        long before = liveHeap();
        // Finding the modes also fills the prediction cache, from the very texts that are timed.
        long begun = System.nanoTime();
        List<Job> jobs = texts.stream().map(text -> new Job(text, language.modeFor(text))).toList();
        long firstPass = System.nanoTime() - begun;
        if (jobs.stream().anyMatch(job -> job.mode() == null)) {
            throw new IllegalArgumentException("a file is refused");
        }
        List<ParserRuleContext> trees = new ArrayList<>();
        long best = Long.MAX_VALUE;
        long first = System.nanoTime();
        do {
            trees.clear();
            long start = System.nanoTime();
            for (Job job : jobs) {
                trees.add(language.parse(job.text(), job.mode()));
            }
            best = Math.min(best, System.nanoTime() - start);
        } while (System.nanoTime() - first < seconds * 1e9);
        long grown = liveHeap() - before;
        if (trees.contains(null)) {
            throw new IllegalStateException("a file is refused in a later round");
        }
        System.out.println(best / 1e9 + " " + firstPass / 1e9 + " " + grown);
    }

    private static long liveHeap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
