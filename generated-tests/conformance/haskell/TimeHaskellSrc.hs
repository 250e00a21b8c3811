-- | Times the parser of the haskell-src package: @TimeHaskellSrc ROUNDS FILE...@
--
-- The files are in memory before the clock starts, and the trees are not forced. Prints the bytes
-- and the number of the files that it accepts, and its best time for one pass over those.
module Main (main) where

import Control.Exception (evaluate)
import Control.Monad (filterM, forM, replicateM)
import GHC.Clock (getMonotonicTime)
import Language.Haskell.Parser (ParseResult (..), parseModule)
import System.Directory (getFileSize)
import System.Environment (getArgs)

main :: IO ()
main = do
  rounds : paths <- getArgs
  files <- forM paths $ \path -> do
    text <- readFile path
    _ <- evaluate (foldr seq () text)
    size <- getFileSize path
    pure (size, text)
  accepted <- filterM (accepts . snd) files
  times <- replicateM (read rounds) $ do
    before <- getMonotonicTime
    mapM_ (accepts . snd) accepted
    subtract before <$> getMonotonicTime
  putStrLn $
    unwords ["bytes", show (sum (map fst accepted)), "seconds", show (minimum times), "files", show (length accepted)]

-- | In IO and not inlined, so that no round can reuse the result of another.
accepts :: String -> IO Bool
accepts text = evaluate $ case parseModule text of
  ParseOk _ -> True
  ParseFailed _ _ -> False
{-# NOINLINE accepts #-}
