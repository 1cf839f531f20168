' NOS/VE BASIC: no line numbers, a recursive function and an error handler
FUNCTION ways%(n%, k%)
  IF k% = 0 OR k% = n% THEN
    ways% = 1
  ELSE
    ways% = ways%(n% - 1, k% - 1) + ways%(n% - 1, k%)
  ENDIF
END FUNCTION
FOR row% = 0 TO 6
  PRINT SPACE$(2 * (6 - row%));
  FOR place% = 0 TO row%
    PRINT USING "####"; ways%(row%, place%);
  NEXT place%
  PRINT
NEXT row%
ON ERROR GOTO 100
root = SQR(-1)
PRINT "AND ON WE GO"
END
100 PRINT "THE HANDLER CAUGHT AN ERROR"
RESUME NEXT
