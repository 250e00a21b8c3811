{-# LANGUAGE GADTs, ScopedTypeVariables #-}

-- | The reference parsers, in Haskell 2010 mode. Reads paths from standard input, one a line, and
-- answers each with one line.
--
-- > Reference ghc LIBDIR [EXTENSION...]   "error", or the constructors of GHC's tree in preorder
-- > Reference exts                        "error" or "ok"; writes PATH.braced
module Main (main) where

import Data.Data
import GHC (NoExtField, getSessionDynFlags, parseDynamicFlags, runGhc)
import GHC.Data.Bag (isEmptyBag)
import GHC.Data.FastString (FastString, fsLit)
import GHC.Data.StringBuffer (hGetStringBuffer)
import GHC.Driver.Session (DynFlags)
import GHC.Parser (parseModule)
import GHC.Parser.Lexer (ParseResult (..), getErrorMessages, mkPState, unP)
import GHC.Types.Name.Occurrence (OccName, occNameString)
import GHC.Types.SrcLoc (LayoutInfo, SrcSpan, mkRealSrcLoc, noLoc)
import qualified Language.Haskell.Exts as Exts
import System.Environment (getArgs)

main :: IO ()
main = do
  arguments <- getArgs
  judge <- case arguments of
    "ghc" : libdir : extensions -> ghc <$> flagsFor libdir extensions
    ["exts"] -> pure exts
    _ -> fail "usage: Reference ghc LIBDIR [EXTENSION...] | Reference exts"
  mapM_ (\path -> putStrLn =<< judge path) . lines =<< getContents

flagsFor :: FilePath -> [String] -> IO DynFlags
flagsFor libdir extensions = runGhc (Just libdir) $ do
  defaults <- getSessionDynFlags
  (flags, _, _) <- parseDynamicFlags defaults [noLoc ("-X" ++ x) | x <- "Haskell2010" : extensions]
  pure flags

ghc :: DynFlags -> FilePath -> IO String
ghc flags path = do
  text <- hGetStringBuffer path
  pure $ case unP parseModule (mkPState flags text (mkRealSrcLoc (fsLit path) 1 1)) of
    POk state tree | isEmptyBag (getErrorMessages state flags) -> unwords (shape tree [])
    _ -> "error"

-- | Everything in a tree but positions and the way its blocks were written.
shape :: Data a => a -> [String] -> [String]
shape x
  | Just (_ :: SrcSpan) <- cast x = id
  | Just (_ :: NoExtField) <- cast x = id
  | Just (_ :: LayoutInfo) <- cast x = id
  | Just (_ :: FastString) <- cast x = id
  | Just (_ :: String) <- cast x = id
  | Just (name :: OccName) <- cast x = (('\'' : occNameString name) :)
  | otherwise = (showConstr (toConstr x) :) . foldr (.) id (gmapQ shape x)

exts :: FilePath -> IO String
exts path = do
  text <- readFile path
  case Exts.parseModuleWithMode mode text of
    Exts.ParseFailed _ _ -> pure "error"
    Exts.ParseOk tree -> "ok" <$ writeFile (path ++ ".braced") (Exts.prettyPrintWithMode braced tree)
  where
    mode = Exts.defaultParseMode {Exts.baseLanguage = Exts.Haskell2010, Exts.fixities = Nothing}
    braced = Exts.defaultMode {Exts.layout = Exts.PPSemiColon}
