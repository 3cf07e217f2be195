//! Verilog to a tree.

antlr_rust::contestant!("/Verilog/verilog", VerilogLexer, VerilogParser, source_text);
